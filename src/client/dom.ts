/** A script, style or link, with what the loader notes on it. */
export type Asset = HTMLScriptElement &
  HTMLLinkElement & {
    key?: string
    loading?: Promise<unknown>
    /** Ends `loading`. An element that is taken away fires no event. */
    endLoading?: (value?: unknown) => void
    /** Whether the server gave it the nonce, which a copy then gets too. */
    isAllowed?: boolean
  }

export const loaderTag = document.currentScript as Asset
/** Read at once, because Turbo wipes the nonces in the head. */
export const nonce = loaderTag.nonce

export const all = (selector: string): Asset[] => [...document.querySelectorAll<Asset>(selector)]

export const isOwn = (url: string): boolean => new URL(url, document.baseURI).origin === origin

export const on = <Detail>(types: string, listener: (event: CustomEvent<Detail>) => unknown): void => {
  for (const type of types.split(' ')) document.addEventListener(type, listener as EventListener, true)
}

/** Resolves once the page's own scripts have run. */
export const parsed = new Promise((done) =>
  document.readyState === 'loading' ? on('DOMContentLoaded', done) : done(0),
)

/** It is kept, because a relative URL changes its meaning with each navigation. */
export const keyOf = (asset: Asset): string =>
  (asset.key ??= asset.dataset.once || asset.src || asset.href || asset.textContent || '')

export const create = ([name, attributes, code]: [string, Record<string, string>, string?]): Asset => {
  const asset = document.createElement(name) as Asset
  asset.async = false
  for (const key in attributes) asset.setAttribute(key, attributes[key] as string)
  if (code) asset.textContent = code
  // The server marks with an empty nonce what the policy is to allow.
  asset.isAllowed = attributes.nonce === ''
  return asset
}

/** Call before an element goes into the document. */
export const activate = (asset: Asset): Asset => {
  if (asset.isAllowed) asset.nonce = nonce
  if (asset.src || asset.href) {
    asset.loading = new Promise((done) => {
      asset.endLoading = done
      for (const type of ['load', 'error']) asset.addEventListener(type, done)
    })
  }
  return asset
}

export const loaded = (assets: Asset[]): Promise<unknown> => Promise.all(assets.map((asset) => asset.loading))

/** With `bundle`, one element holds several files. */
export const namesIn = (asset: Asset): string[] => asset.dataset.holds?.split(' ') ?? [keyOf(asset)]

export const holds = (holder: Asset, asset: Asset): boolean =>
  keyOf(holder) === keyOf(asset) || namesIn(asset).every((name) => namesIn(holder).includes(name))
