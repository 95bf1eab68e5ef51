const MAX_NAME_BYTES = 255
/**
 * What Windows cannot store, what is no text, and what is invisible or turns the direction of writing around. The two
 * joiners are part of Persian words and of emoji.
 */
const REFUSED_CHARACTER = /[\\:*?"<>|\p{Cc}\p{Cs}\p{Zl}\p{Zp}]|(?!\u200c|\u200d)\p{Cf}/u
const RESERVED = /^(?:_processed_|(?:con|prn|aux|nul|com\d|lpt\d)(?:\..*)?)$/i
/** What a browser or a web server would run, and what a site reads as its configuration. */
const ACTIVE = /\.(?:[sx]?html?|xht|[cm]?js|php\d?|phtml|phar|cgi|typoscript|tsconfig)(?=[.;]|$)/i

/** Why a path is no harmless file name inside a storage, and what to do. */
export function problemWithName(name: string): string | undefined {
  const [character] = REFUSED_CHARACTER.exec(name) ?? []
  if (character) return `A file name cannot contain ${describe(character)}. Remove or replace it.`
  const bytes = Buffer.byteLength(name)
  if (bytes > MAX_NAME_BYTES) return `The name has ${bytes} bytes. Shorten it to ${MAX_NAME_BYTES}.`
  for (const part of name.split('/')) {
    const problem = problemWithPart(part)
    if (problem) return problem
  }
  const [active] = ACTIVE.exec(name) ?? []
  if (active)
    return `A name with "${active}" could be run as a page or a script. Choose another name or format.`
  return /\.[a-z\d]+$/i.test(name) ? undefined : `"${name}" needs an extension, such as ".pdf".`
}

function problemWithPart(part: string): string | undefined {
  if (part === '')
    return 'A name cannot be empty, or start, end or repeat the character "/". Write it as "shop/lamp.jpg".'
  const [first] = /^[.\s]/.exec(part) ?? []
  if (first) return `"${part}" cannot start with ${describe(first)}. Remove it.`
  const [last] = /[.\s]$/.exec(part) ?? []
  if (last) return `"${part}" cannot end with ${describe(last)}. Remove it.`
  return RESERVED.test(part) ? `The name "${part}" is reserved. Choose another.` : undefined
}

function describe(character: string): string {
  const code = `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`
  return /[\p{C}\p{Zl}\p{Zp}]/u.test(character)
    ? `the character ${code}`
    : `the character "${character}" (${code})`
}
