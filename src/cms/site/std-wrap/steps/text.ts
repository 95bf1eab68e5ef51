import { LimitError } from '../../../../base/errors/index.ts'
import * as php from '../../../../languages/php/index.ts'
import { whereIs } from '../../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../../contract/index.ts'
import { type Steps, whenOn, withOptions, withValue } from '../define-step.ts'

const CASES = new Map<string, (text: string) => string>([
  ['upper', php.upperCase],
  ['lower', php.lowerCase],
  ['capitalize', php.titleCase],
  ['ucfirst', php.upperCaseFirst],
  ['lcfirst', php.lowerCaseFirst],
  ['uppercamelcase', upperCamelCase],
  ['lowercamelcase', (text) => php.lowerCaseFirst(upperCamelCase(text))],
])

/** The properties that change plain text. */
export const textSteps: Steps = {
  ...whenOn('trim', (content) => php.trim(content)),
  ...withOptions('strPad', strPad),
  ...withValue('char', (_content, { value }) => String.fromCharCode(php.toInt(value) & 0xff)),
  ...withValue('case', (content, { value }) => changeCaseInHtml(content, value)),
  ...withValue('substring', (content, { value }) => {
    const [start = 0, length = 0] = value.split(',').map(php.toInt)
    return [...content]
      .slice(start)
      .slice(0, length || undefined)
      .join('')
  }),
  ...withValue('doubleBrTag', (content, { value }) =>
    content.replace(/(?:\r?\n){1,2}[\t ]*(?:\r?\n){1,2}/g, () => value),
  ),
  ...whenOn('br', (content, { cObj }) => {
    const { doctype } = cObj.request.config
    const isXhtml = typeof doctype === 'string' && doctype.startsWith('xhtml')
    return content.replace(/\r\n|\n\r|\n|\r/g, isXhtml ? '<br />$&' : '<br>$&')
  }),
  ...withValue('brTag', (content, { value }) => content.replaceAll('\n', () => value)),
}

/** `name` is a value of `case`. An unknown one changes nothing. */
export function changeCase(text: string, name: string): string {
  return CASES.get(name.toLowerCase())?.(text) ?? text
}

/** Tags stay as they are, and each text between them is changed by itself. */
export function changeCaseInHtml(html: string, name: string): string {
  const change = CASES.get(name.toLowerCase())
  if (!change) return html
  return html.replace(/(<[^<>]*>)|<?[^<]*/g, (text, tag?: string) => tag ?? change(text))
}

function upperCamelCase(text: string): string {
  return php.lowerCase(text).split(/[_ ]/).map(php.upperCaseFirst).join('')
}

async function strPad(content: string, options: Config, cObj: ContentObjectRenderer): Promise<string> {
  const length = php.toInt(await cObj.value(options, 'length'))
  if (length > php.MAX_PADDED_LENGTH) {
    throw new LimitError(
      5415,
      `strPad.length can be at most ${php.MAX_PADDED_LENGTH}, not ${length}${whereIs(options, 'length')}.`,
      { limit: php.MAX_PADDED_LENGTH },
    )
  }
  const padWith = await cObj.value(options, 'padWith')
  return php.pad(content, length, padWith, (await cObj.value(options, 'type')).toLowerCase())
}
