/** The parts of a link as editors store it: `t3://page?uid=2 _blank button "Read more" &a=1`. */
export interface LinkParameter {
  readonly url: string
  readonly target: string
  readonly class: string
  readonly title: string
  readonly additionalParams: string
}

const PART = /"(?:\\.|[^"\\])*"|[^ ]+/gs
const ONE_PART = /^\w\S*$/
const QUOTED = /^"(?:\\.|[^"\\])*"$/s

/** Parts are separated by spaces and may be quoted. A `-` leaves one out. */
export function parseLinkParameter(parameter: string): LinkParameter {
  if (ONE_PART.test(parameter))
    return { url: parameter, target: '', class: '', title: '', additionalParams: '' }
  const [url = '', target = '', className = '', title = '', additionalParams = ''] = (
    parameter.trim().match(PART) ?? []
  ).map(readPart)
  return { url, target, class: className, title, additionalParams }
}

function readPart(part: string): string {
  if (part === '-') return ''
  return (QUOTED.test(part) ? part.slice(1, -1).replace(/\\(["\\])/g, '$1') : part).trim()
}

/** The reverse of {@link parseLinkParameter}. */
export function writeLinkParameter(link: LinkParameter): string {
  return [link.url, link.target, link.class, link.title, link.additionalParams]
    .map((part) => `"${part.replace(/["\\]/g, '\\$&')}"`)
    .join(' ')
}
