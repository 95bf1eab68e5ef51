const EXTENSION_PATH = /^(EXT:([^/]*)\/?)(.*)$/s

/** The parts of `EXT:shop/cart.css`: the prefix `EXT:shop/`, the key `shop` and the path `cart.css`. */
export interface ExtensionPath {
  readonly prefix: string
  readonly key: string
  readonly path: string
}

/** Undefined for a path that names no extension. */
export function splitExtensionPath(written: string): ExtensionPath | undefined {
  const [, prefix, key = '', path = ''] = EXTENSION_PATH.exec(written) ?? []
  return prefix === undefined ? undefined : { prefix, key, path }
}
