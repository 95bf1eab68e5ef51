const BOOLEAN_ATTRIBUTES = ['async', 'defer', 'nomodule', 'disabled']

/** A tag as the recordings write it. `sources` maps URLs to the sources that they were built from. */
export function normalizeTag(tag, sources = new Map()) {
  const attributes = Object.entries(tag.attributes)
    .filter(
      ([name, value]) => !(name === 'media' && value === 'all') && !(name === 'type' && value === 'text/css'),
    )
    .map(([name, value]) => [name, BOOLEAN_ATTRIBUTES.includes(name) ? '' : (sources.get(value) ?? value)])
  return { ...tag, attributes: Object.fromEntries(attributes) }
}
