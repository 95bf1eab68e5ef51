import { ConfigurationError } from '../../../errors/index.ts'
import { childrenOf, keysOf, positionOf, valueOf } from '../../../typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../../contract/index.ts'
import { sanitize } from '../sanitizer/sanitize.ts'
import { hasChildren, isOn } from '../settings.ts'
import { parseBlocks } from './parse-blocks.ts'

/** Runs the `parseFunc` of a stdWrap level, which may be a reference, and sanitises the result unless told not to. */
export async function parseFunc(html: string, level: Config, cObj: ContentObjectRenderer): Promise<string> {
  const conf = childrenOf(cObj.resolveReference(level, 'parseFunc'), 'parseFunc')
  if (keysOf(conf).length === 0) throw missingRules(level)
  if (hasChildren(conf, 'if') && !(await cObj.checkIf(childrenOf(conf, 'if')))) return html
  const parsed = await parseBlocks(html, conf, cObj)
  const sanitizes = valueOf(conf, 'htmlSanitize') === undefined || isOn(conf, 'htmlSanitize')
  return sanitizes ? sanitize(parsed, valueOf(childrenOf(conf, 'htmlSanitize'), 'build')) : parsed
}

function missingRules(level: Config): ConfigurationError {
  const position = positionOf(level, 'parseFunc')
  const where = position ? ` (${position.file}:${position.line})` : ''
  const message =
    `parseFunc finds no rules in "${valueOf(level, 'parseFunc') ?? ''}"${where}. ` +
    'Refer to a TypoScript path that has some, such as lib.parseFunc_RTE.'
  return new ConfigurationError(5603, message, { ...position })
}
