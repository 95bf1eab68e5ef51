const OPENING_TAG = /<([a-zA-Z][\w:-]*)((?:\s(?:"[^"]*"|'[^']*'|[^"'>])*?)?)\/?>/g
const ATTRIBUTE = /[^\s=]+(?:=(?:"[^"]*"|'[^']*'|\S*))?/g

/** Does to a page what was done to the recordings of whole sites. */
export function normalize(text) {
  return text
    .replace(/<\?xml-stylesheet.*?\?>/s, '')
    .replace(/[ \t\r\n]+/g, ' ')
    .trim()
    .replace(/\/fileadmin\/_processed_\/([^\s"'<>]+?)\/\w+\.html/g, 'POPUP:fileadmin/$1')
    .replace(/\/_assets\/fluid_styled_content\/Icons\/file-types\.svg[?\d]*#/g, 'ICON:')
    .replace(
      /(?:(?<=localhost\/)|(?<!localhost)\/)fileadmin\/_processed_\/([^\s"'<>]+?\.\w+)\/[\w-]+\.\w+/g,
      'PROCESSED:fileadmin/$1',
    )
}

/** Markup, or a list of head tags, without what may differ: spaces at tags, the order of attributes and of tags. */
export function comparable(markup) {
  if (Array.isArray(markup)) {
    const tags = markup.map(comparable)
    const isImage = (tag) => tag.includes('"og:image')
    return [...tags.filter((tag) => !isImage(tag)).sort(), ...tags.filter(isImage)]
  }
  return markup.replace(/ ?([<>]) ?/g, '$1').replace(OPENING_TAG, (_, name, attributes) => {
    const kept = (attributes.match(ATTRIBUTE) ?? []).filter((attribute) => !/^class(?:="")?$/.test(attribute))
    return `<${[name, ...kept.sort()].join(' ')}>`
  })
}
