/** The parts of a link as editors store it: `t3://page?uid=2 _blank button "Read more" &a=1`. */
export interface LinkParameter {
  readonly url: string
  readonly target: string
  readonly class: string
  readonly title: string
  readonly additionalParams: string
}

const PART = /"((?:\\.|[^"\\])*)"|[^ ]+/gs

/** Parts are separated by spaces and may be quoted. A `-` leaves one out. */
export function parseLinkParameter(parameter: string): LinkParameter {
  const [url = '', target = '', className = '', title = '', additionalParams = ''] = [
    ...parameter.trim().matchAll(PART),
  ].map(([part, quoted]) => (part === '-' ? '' : (quoted?.replace(/\\(["\\])/g, '$1') ?? part).trim()))
  return { url, target, class: className, title, additionalParams }
}

/** The reverse of {@link parseLinkParameter}. */
export function writeLinkParameter(link: LinkParameter): string {
  return [link.url, link.target, link.class, link.title, link.additionalParams]
    .map((part) => `"${part.replace(/["\\]/g, '\\$&')}"`)
    .join(' ')
}
