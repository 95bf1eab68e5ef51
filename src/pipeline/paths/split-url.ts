/** Splits a relative URL into the path of a file and its query and fragment. */
export function splitUrl(url: string): { path: string; suffix: string } {
  const [, encoded = '', suffix = ''] = /^([^?#]*)(.*)$/s.exec(url.trim()) ?? []
  try {
    // `url(%23id)` is a fragment that was encoded once too often, not a file.
    return { path: encoded.startsWith('%23') ? '' : decodeURIComponent(encoded), suffix }
  } catch {
    // A percent sign that encodes nothing is part of the name.
    return { path: encoded, suffix }
  }
}
