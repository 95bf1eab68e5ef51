/** `rawurlencode`: every byte but letters, digits and `-_.~` becomes `%XX`. */
export function rawUrlEncode(text: string): string {
  // Not encodeURIComponent, which keeps !'()* and throws on half a surrogate pair.
  return text.replace(/[^\w.~-]+/g, (run) =>
    Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&'),
  )
}

/** `urlencode`: the encoding of forms, in which a space is `+`. */
export function urlEncode(text: string): string {
  return rawUrlEncode(text).replaceAll('%20', '+').replaceAll('~', '%7E')
}
