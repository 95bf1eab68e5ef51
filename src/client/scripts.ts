import { type Asset, activate, all, create, holds, loaded } from './dom.ts'
import type { Tag } from './plan.ts'

/** A script stays run when a swap takes its element away. */
const ran: Asset[] = []

const twinOf = (asset: Asset): Asset | undefined =>
  [...ran, ...all('script,link[rel=modulepreload]')].find(
    (other) => other.rel === asset.rel && holds(other, asset),
  )

/** The page's own scripts leave the body, or going back in history would run them again. */
export const notePageScripts = (): void => {
  ran.push(...all('script'))
  for (const script of all('body script[data-once]')) script.remove()
}

export const hasNewScripts = (tags: Tag[]): boolean => tags.some((tag) => !twinOf(create(tag)))

/** Files download side by side and run in order. Inline code waits for the files before it. */
export const run = async (tags: Tag[]): Promise<unknown> => {
  const added: Asset[] = []
  for (const tag of tags) {
    if (tag[2]) await loaded(added)
    const asset = create(tag)
    const twin = twinOf(asset)
    if (!twin) {
      ran.push(asset)
      document.head.append(activate(asset))
    }
    added.push(twin ?? asset)
  }
  return loaded(added)
}
