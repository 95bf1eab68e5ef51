import { LimitError, UsageError } from '../../base/errors/index.ts'

const MAX_PATTERN_LENGTH = 5000

const CLOSING: Record<string, string> = { '(': ')', '[': ']', '{': '}', '<': '>' }

const ESCAPE = String.raw`\\(?:[xpP]\{[^}]*\}|[pP].|x[\da-fA-F]{2}|k<\w+>|.)`
const CLASS_TOKEN = new RegExp(String.raw`\[:\w+:\]|${ESCAPE}|.`, 'gsu')
const CLASS = String.raw`\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]`
const QUANTIFIER = String.raw`(?:[*+?]|\{\d+(?:,\d*)?\})\??`
const TOKEN = new RegExp(String.raw`${CLASS}|${ESCAPE}|\(\?P=\w+\)|\(\?P?|${QUANTIFIER}|.`, 'gsu')

const LETTERS = String.raw`\p{L}\p{N}_`
const WORD = `[${LETTERS}]`

/** Escapes that stand for a set of characters, without the brackets. */
const SETS: Record<string, string> = { h: String.raw`\t\p{Zs}`, v: String.raw`\n-\r`, e: '\\x1b', a: '\\x07' }
const UNICODE_SETS: Record<string, string> = { ...SETS, w: LETTERS, d: String.raw`\p{Nd}` }

const ASSERTIONS: Record<string, string> = {
  A: '(?<![^])',
  z: '(?![^])',
  Z: '(?=\\n?(?![^]))',
  R: '(?:\\r\\n|[\\n-\\r])',
}
const UNICODE_ASSERTIONS: Record<string, string> = {
  ...ASSERTIONS,
  W: `[^${LETTERS}]`,
  b: `(?:(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD}))`,
  B: `(?:(?<=${WORD})(?=${WORD})|(?<!${WORD})(?!${WORD}))`,
}

const POSIX_CLASSES: Record<string, string> = {
  '[:alpha:]': 'a-zA-Z',
  '[:alnum:]': 'a-zA-Z0-9',
  '[:digit:]': '0-9',
  '[:xdigit:]': '0-9a-fA-F',
  '[:upper:]': 'A-Z',
  '[:lower:]': 'a-z',
  '[:space:]': '\\s',
  '[:blank:]': ' \\t',
  '[:word:]': '\\w',
  '[:punct:]': '!-/:-@\\[-`{-~',
  '[:cntrl:]': '\\x00-\\x1f\\x7f',
  '[:print:]': ' -~',
  '[:graph:]': '!-~',
}

/**
 * A pattern as PHP writes it, such as `#^a+#i`, as a global RegExp. It may have 5,000 characters. What JavaScript
 * lacks (recursion, atomic groups, possessive quantifiers, `\K`) is an error.
 */
export function pcreToRegExp(pattern: string): RegExp {
  if (pattern.length > MAX_PATTERN_LENGTH) {
    const message = `A regular expression can have ${MAX_PATTERN_LENGTH} characters. Split it into several.`
    throw new LimitError(5402, message, { limit: MAX_PATTERN_LENGTH })
  }
  const opening = pattern.charAt(0)
  const end = pattern.lastIndexOf(CLOSING[opening] ?? opening)
  const [, inlineFlags = '', body = ''] = /^(?:\(\?([imsxU]+)\))?(.*)/s.exec(pattern.slice(1, end)) ?? []
  const flags = pattern.slice(end + 1) + inlineFlags
  if (end < 1 || /[\w\s\\]/.test(opening) || /[^imsxuUADS]/.test(flags)) {
    throw new UsageError(
      5403,
      `${pattern} is not a regular expression. Write it with delimiters and flags: /word/i.`,
      { pattern },
    )
  }
  try {
    return new RegExp(
      translate(body, flags),
      `gu${flags.includes('i') ? 'i' : ''}${flags.includes('A') ? 'y' : ''}`,
    )
  } catch (error) {
    const reason = String(error).split(': ').at(-1)
    throw new UsageError(
      5404,
      `The regular expression ${pattern} cannot be used (${reason}). Check it, and avoid recursion, atomic groups and possessive quantifiers.`,
      { pattern },
    )
  }
}

function translate(body: string, flags: string): string {
  const quoted = body.replace(
    /\\Q(.*?)(?:\\E|$)|\\./gs,
    (found, text?: string) => text?.replace(/\W/gu, '\\$&') ?? found,
  )
  let isComment = false
  return quoted.replace(TOKEN, (token) => {
    if (flags.includes('x') && (isComment || /^[\s#]$/.test(token))) {
      isComment = token === '#' || (isComment && token !== '\n')
      return ''
    }
    return translateToken(token, flags)
  })
}

function translateToken(token: string, flags: string): string {
  if (token.startsWith('\\')) return translateEscape(token, flags, false)
  if (token.startsWith('[') && token.length > 1) return translateClass(token, flags)
  if (token.startsWith('(?P')) return token === '(?P' ? '(?' : `\\k<${token.slice(4, -1)}>`
  if (token === '{' || token === '}' || token === ']') return `\\${token}`
  // In PCRE only a line feed ends a line, and $ also matches before a last one.
  if (token === '.') return flags.includes('s') ? '[^]' : '[^\\n]'
  if (token === '^' && flags.includes('m')) return '(?:^|(?<=\\n)(?!$))'
  if (token === '$' && flags.includes('m')) return '(?=\\n|$)'
  if (token === '$' && !flags.includes('D')) return '(?=\\n?$)'
  if (flags.includes('U') && /^[*+?{]/.test(token))
    return /.\?$/.test(token) ? token.slice(0, -1) : `${token}?`
  return token
}

function translateClass(token: string, flags: string): string {
  const members = token.slice(1, -1).match(CLASS_TOKEN) ?? []
  const isSet = (member = ''): boolean => /^(?:\\[dhswpv]|\[:)/i.test(member)
  const translated = members.map((member, index) => {
    if (member.startsWith('\\')) return translateEscape(member, flags, true)
    const isLooseHyphen = member === '-' && (isSet(members[index - 1]) || isSet(members[index + 1]))
    return member === ']' || isLooseHyphen ? `\\${member}` : (POSIX_CLASSES[member] ?? member)
  })
  return `[${translated.join('')}]`
}

function translateEscape(token: string, flags: string, isInClass: boolean): string {
  const name = token.slice(1)
  if (!/^[a-z\d]/i.test(name)) return `\\u{${name.codePointAt(0)?.toString(16)}}`
  if (name.startsWith('x{')) return `\\u${name.slice(1)}`
  if (/^p./i.test(name)) {
    const property = name.slice(1).replace(/[{}]/g, '')
    return `${token.slice(0, 2)}{${property.length > 2 ? 'Script=' : ''}${property}}`
  }
  const isUnicode = flags.includes('u')
  const set = (isUnicode ? UNICODE_SETS : SETS)[name]
  if (isInClass) return set ?? token
  return set ? `[${set}]` : ((isUnicode ? UNICODE_ASSERTIONS : ASSERTIONS)[name] ?? token)
}
