// Keeps the document's stylesheets in the order of a direct load. It touches only those that came from the server, and
// never moves one: a link that moves is loaded again, and its rules are gone meanwhile.
import { type Asset, activate, all, create, holds, keyOf, loaderTag, namesIn, nonce } from './dom.ts'
import type { Around, Notes, Tag } from './plan.ts'

// From RANKS in src/page-renderer/loader/ranks.ts.
const USUAL_RANK = 4
const OWN_RANKS = [0, 9]
const FOOTER_RANK = 10

const SHEETS = 'link[rel=stylesheet i],style,[type="text/adopted"]'

/** By key, the sheets that the app writes into its heads by hand. */
const ownRanks = new Map<string, number | undefined>()
/** Those of them that a script has taken over, such as a theme switcher. */
const leftAlone = new Set<string>()
/** A hash policy refuses a new `<style>`, but not these. A data block stands in the head for each. */
const adopted = new Map<string, CSSStyleSheet>()

const isOurs = (sheet: Asset): boolean => 'once' in sheet.dataset
const isAdopted = (sheet: Asset): boolean => sheet.type === 'text/adopted'
const rankOf = (sheet: Asset): number =>
  +((isOurs(sheet) ? sheet.dataset.rank : ownRanks.get(keyOf(sheet))) ?? USUAL_RANK)

/** The sheets from the server that are in the document, in order. */
export const present = (): Asset[] =>
  all(SHEETS).filter((sheet) => {
    const isInHead = sheet.parentNode === document.head
    // Turbo wipes the nonces in the head, where only the effect shows that there was one.
    sheet.isAllowed ??= sheet.nonce === nonce || (isInHead && !!sheet.sheet && sheet.hasAttribute('nonce'))
    return isOurs(sheet) || (isInHead && ownRanks.has(keyOf(sheet)))
  })

/** The server names the first page's hand-written sheets, because those that scripts add look the same. */
export const noteOwnSheets = (own: Notes['own']): void =>
  own?.forEach((marks, side) => {
    for (const mark of marks) {
      const sheet = all(`head :is(${SHEETS})`).find(
        (sheet) => !isOurs(sheet) && (sheet.getAttribute('href') ?? sheet.textContent?.length) === mark,
      )
      if (sheet) ownRanks.set(keyOf(sheet), OWN_RANKS[side])
      else leftAlone.add(new URL(`${mark}`, document.baseURI).href)
    }
  })

export const createSheet = (tag: Tag): Asset => {
  const sheet = create(tag)
  if (isAdopted(sheet) && !adopted.has(keyOf(sheet))) {
    const rules = new CSSStyleSheet(tag[1])
    rules.replaceSync(sheet.text)
    adopted.set(keyOf(sheet), rules)
  }
  return sheet
}

/** All sheets of the document at `url`: ours, among the hand-written ones. */
export const sheetsOfPage = (ours: Tag[], own: Around<Tag>, url: string): Asset[] =>
  own
    .flatMap((tags, side) =>
      tags.map((tag) => {
        const sheet = create(tag)
        const { href } = tag[1]
        if (href && sheet.href !== new URL(href, url).href && !all('base')[0])
          sheet.href = `${new URL(href, url)}`
        ownRanks.set(keyOf(sheet), OWN_RANKS[side])
        return sheet
      }),
    )
    .filter((sheet) => !leftAlone.has(keyOf(sheet)))
    .concat(ours.map(createSheet))
    .sort((one, other) => rankOf(one) - rankOf(other))

const isAlike = (sheet: Asset, wanted: Asset): boolean =>
  // Apps switch the medium of their own links when they have loaded.
  !isOurs(wanted) || (sheet.getAttribute('media') || 'all') === (wanted.getAttribute('media') || 'all')

/** Puts a copy of `model` after `previous`, or else before `next`. */
const insert = (model: Asset, previous: Asset | undefined, next: Asset | undefined): Asset => {
  const sheet = model.cloneNode(true) as Asset
  sheet.key = keyOf(model)
  sheet.isAllowed = !!model.isAllowed
  activate(sheet)
  if (previous) previous.after(sheet)
  else if (next) next.before(sheet)
  else if (loaderTag.parentNode === document.head) loaderTag.after(sheet)
  else document.head.append(sheet)
  return sheet
}

const adopt = (): void => {
  document.adoptedStyleSheets = [
    ...document.adoptedStyleSheets.filter((rules) => ![...adopted.values()].includes(rules)),
    ...present().flatMap((sheet) => (isAdopted(sheet) && adopted.get(keyOf(sheet))) || []),
  ]
}

/** Adds a fragment's sheets, each as the last of its rank. */
export const merge = (sheets: Asset[]): Asset[] => {
  const merged = sheets.map((wanted) => {
    const twin = all(SHEETS).find((sheet) => holds(sheet, wanted) && isAlike(sheet, wanted))
    const others = present().filter(
      (sheet) => sheet.parentNode === (rankOf(sheet) < FOOTER_RANK ? document.head : document.body),
    )
    return (
      twin ??
      insert(
        wanted,
        others.findLast((sheet) => rankOf(sheet) <= rankOf(wanted)),
        others[0],
      )
    )
  })
  adopt()
  return merged
}

/** Has the head hold a page's sheets in their order, and gives their elements. Others stay between them for now. */
export const arrange = (sheets: Asset[]): Asset[] => {
  const inHead = present().filter((sheet) => sheet.parentNode === document.head)
  const arranged: Asset[] = []
  let candidates = inHead
  for (let index = 0; index < sheets.length; ) {
    const wanted = sheets[index] as Asset
    // A joined sheet serves only if all of it is wanted here, in its order.
    const lengthOf = (sheet: Asset): number => (keyOf(sheet) === keyOf(wanted) ? 1 : namesIn(sheet).length)
    const fits = (sheet: Asset): boolean => {
      const run = sheets.slice(index, index + lengthOf(sheet))
      return (
        (keyOf(sheet) === keyOf(wanted) || `${namesIn(sheet)}` === `${run.map(namesIn)}`) &&
        run.every((member) => isOurs(sheet) === isOurs(member) && isAlike(sheet, member)) &&
        // Turbo may have added a copy that the policy refused. And no `<style>` can come after an adopted sheet.
        (isAdopted(sheet) ||
          (!!(sheet.sheet || sheet.loading) && !(isAdopted(wanted) && arranged.some(isAdopted))))
      )
    }
    const found = candidates.find(fits)
    // Turbo compares tracked tags letter by letter.
    const tracked = inHead.find((sheet) => sheet.dataset.turboTrack && sheet.sheet && fits(sheet))
    if (found) candidates = candidates.slice(candidates.indexOf(found) + 1)
    const sheet = found ?? insert(tracked ?? wanted, arranged.at(-1), inHead[0])
    if (isOurs(sheet) && rankOf(sheet) !== rankOf(wanted) && !tracked)
      sheet.dataset.rank = `${rankOf(wanted)}`
    index += lengthOf(sheet)
    arranged.push(sheet)
  }
  adopt()
  return arranged
}

export const keepOnly = (kept: Asset[]): void => {
  for (const sheet of present()) {
    if (kept.includes(sheet)) continue
    sheet.remove()
    sheet.endLoading?.()
    // Turbo puts this very element back with a page from its cache.
    if (sheet.isAllowed) sheet.nonce = nonce
  }
  adopt()
}
