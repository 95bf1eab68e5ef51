import type { Work } from '../../../base/waiting/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'
import type { LinkAddress } from './link-address.ts'
import type { LinkParameter } from './link-parameter.ts'

/** A link that is being made. */
export interface LinkRequest {
  readonly cObj: ContentObjectRenderer
  /** The `typolink` branch. */
  readonly conf: Config
  readonly parameter: LinkParameter
}

/** Where a link leads. */
export interface Destination {
  readonly url: string
  /** The text, not yet escaped, of a link that has none. */
  readonly label: string
  readonly target: string
  /** Further attributes of the tag, as TypoScript writes them. */
  readonly ATagParams?: string
}

/** Resolves one type of address. It gives `undefined` for a dead link. */
export type LinkType = (
  address: LinkAddress,
  link: LinkRequest,
) => Destination | undefined | Promise<Destination | undefined>

/** The target of the link itself, else that of the typolink property, else that of `config`. */
export function* targetOf(
  { cObj, conf, parameter }: LinkRequest,
  property: 'target' | 'extTarget' | 'fileTarget',
): Work<string> {
  const preset = yield* cObj.eager.value(cObj.request.config, property === 'target' ? 'intTarget' : property)
  return parameter.target || (yield* cObj.eager.value(conf, property, preset))
}
