// The steps by which an answer comes into the document, whichever library swaps it in.
import { type Asset, loaded, parsed } from './dom.ts'
import { watch, watchAgain } from './lazy.ts'
import type { Answer, LoaderPlan } from './plan.ts'
import { run } from './scripts.ts'
import { arrange, createSheet, keepOnly, merge, sheetsOfPage } from './sheets.ts'

/** Fragments inside elements that outlive their page. */
const permanent = new Map<Element, Asset[]>()
let lastShown: Asset[] | undefined

/** The sheets of an answer that is a whole document. */
export const sheetsOf = ({ plan, url }: Answer): Asset[] | undefined =>
  plan[3]?.page && sheetsOfPage(plan[0], plan[3].page, url)

/** Before the swap: the stylesheets, then the scripts that a direct load runs before it reads the body. */
export const prepare = async (plan: LoaderPlan, pageSheets?: Asset[]): Promise<void> => {
  await parsed
  await loaded(pageSheets ? arrange(pageSheets) : merge(plan[0].map(createSheet)))
  await run(plan[1].filter((_, index) => plan[3]?.early?.includes(index)))
}

/** After the swap of a page: only these sheets apply. */
export const showPage = async (sheets: Asset[]): Promise<void> => {
  lastShown = sheets
  const kept = arrange(sheets)
  for (const [element, brought] of permanent) {
    if (element.isConnected) kept.push(...merge(brought))
    else permanent.delete(element)
  }
  watchAgain()
  await loaded(kept)
  if (lastShown === sheets) keepOnly(kept)
}

/** After the swap of a fragment. A page that came meanwhile may have taken its sheets away. */
export const showFragment = (plan: LoaderPlan, target?: Element): Promise<unknown> => {
  const sheets = plan[0].map(createSheet)
  // An element that outlives a navigation keeps its fragment's sheets.
  const holder = target?.closest('[data-turbo-permanent],[hx-preserve],[data-hx-preserve]')
  if (holder) {
    const known = permanent.get(holder) ?? []
    permanent.set(holder, [
      ...known,
      ...sheets.filter((sheet) => !known.some((other) => other.isEqualNode(sheet))),
    ])
  }
  return loaded(merge(sheets))
}

/** Last of all, the scripts. */
export const finish = async (plan: LoaderPlan): Promise<void> => {
  await parsed
  await run(plan[1])
  plan[2].map(watch)
}
