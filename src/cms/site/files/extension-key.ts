/** The key of an extension that a ViewHelper names: `MyExt` is `my_ext`. */
export function extensionKeyOf(name: string): string {
  return name.replace(/(?<=[a-zA-Z\d])[A-Z]/g, '_$&').toLowerCase()
}
