import { ConfigurationError } from '../../../../base/errors/index.ts'
import { type Work, wait } from '../../../../base/waiting/index.ts'
import {
  branchOf,
  childrenOf,
  keysOf,
  positionOf,
  valueOf,
  whereIs,
} from '../../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../../contract/index.ts'
import { isOn } from '../../properties.ts'
import { sanitize } from '../sanitizer/sanitize.ts'
import { parseBlocks } from './parse-blocks.ts'

/** Runs the `parseFunc` of a stdWrap level, which may be a reference, and sanitises the result unless told not to. */
export function* parseFunc(html: string, level: Config, cObj: ContentObjectRenderer): Work<string> {
  const conf = childrenOf(cObj.resolveReference(level, 'parseFunc'), 'parseFunc')
  if (keysOf(conf).length === 0) throw missingRules(level)
  if (!(yield* cObj.eager.checkIf(branchOf(conf, 'if')))) return html
  const parsed = yield* parseBlocks(html, conf, cObj)
  const sanitizes = valueOf(conf, 'htmlSanitize') === undefined || isOn(conf, 'htmlSanitize')
  return sanitizes
    ? yield* wait(sanitize(parsed, valueOf(childrenOf(conf, 'htmlSanitize'), 'build')))
    : parsed
}

function missingRules(level: Config): ConfigurationError {
  const message =
    `parseFunc finds no rules in "${valueOf(level, 'parseFunc') ?? ''}"${whereIs(level, 'parseFunc')}. ` +
    'Refer to a TypoScript path that has some, such as lib.parseFunc_RTE.'
  return new ConfigurationError(5603, message, { ...positionOf(level, 'parseFunc') })
}
