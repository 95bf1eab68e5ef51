import type { RelativeTo, Use } from '../use.ts'
import { type Declaration, hasModuleType, usesOf, usesOfHelper } from './declarations.ts'
import {
  type Expression,
  inside,
  isSign,
  isWord,
  splitAtCommas,
  type Token,
  type TokenTree,
} from './token.ts'
import { optionsOf } from './values.ts'

/** Which arguments of a method hold what. */
interface Signature {
  readonly kind: Declaration['kind']
  readonly identifier?: number
  readonly source: number
  readonly attributes?: number
  readonly options?: number
}

const METHODS = new Map<string, Signature>([
  ['addStyleSheet', { kind: 'style', identifier: 0, source: 1, options: 3 }],
  ['addJavaScript', { kind: 'script', identifier: 0, source: 1, attributes: 2, options: 3 }],
  ['addJavaScriptModule', { kind: 'module', source: 1, options: 3 }],
  ['addImportMapEntry', { kind: 'module', source: 1 }],
  ['addCssFile', { kind: 'style', source: 0, options: 1 }],
  ['addCssLibrary', { kind: 'style', source: 0, options: 1 }],
  ['addJsFile', { kind: 'script', source: 0, options: 1 }],
  ['addJsFooterFile', { kind: 'script', source: 0, options: 1 }],
  ['addJsLibrary', { kind: 'script', source: 1, options: 2 }],
  ['addJsFooterLibrary', { kind: 'script', source: 1, options: 2 }],
  ['addPreload', { kind: 'preload', source: 0 }],
  ['setFavIcon', { kind: 'file', source: 0 }],
])

/** Matches every text in which `findCalls` could find something. */
export const CALL_HINT = new RegExp(
  [String.raw`\basset\s*[!?]?\.\s*(?:css|script|module|preload)\b`, ...METHODS.keys()].join('|'),
)

/** The uses in calls of the helpers, the collector and the page. `relativeTo` holds for the helpers alone. */
export function findCalls({ levels }: TokenTree, relativeTo: RelativeTo): Use[] {
  const uses: Use[] = []
  for (const tokens of levels) {
    for (let index = 1; index < tokens.length; index++) {
      if (!isDot(tokens[index - 1])) continue
      for (const use of usesOfCall(tokens, index, relativeTo)) uses.push(use)
    }
  }
  return uses
}

/** `index` is the place after a dot, where a method's name may stand. */
function usesOfCall(tokens: Expression, index: number, relativeTo: RelativeTo): Use[] {
  const name = tokens[index]
  const args = inside(tokens[index + 1], '(')
  if (name?.type !== 'word' || !args) return []
  const receiver = tokens[isSign(tokens[index - 2], '!') ? index - 3 : index - 2]
  if (!isWord(receiver, 'asset')) return usesOfMethod(name, args)
  return usesOfHelper(name.value, splitAtCommas(args), { offset: name.offset, relativeTo })
}

function usesOfMethod({ value: name, offset }: Token, tokens: Expression): Use[] {
  const signature = METHODS.get(name)
  if (signature === undefined) return []
  const { kind, identifier = -1, source, attributes = -1, options = -1 } = signature
  const args = splitAtCommas(tokens)
  const isLeftOut = args[source]?.length === 1 && isWord(args[source][0], 'undefined')
  const uses = usesOf({
    kind,
    source: isLeftOut ? undefined : args[source],
    identifier: args[identifier],
    specifier: name === 'addJavaScriptModule' ? args[0] : undefined,
    options: optionsOf([args[options]]),
    offset,
    relativeTo: 'root',
  })
  return hasModuleType(optionsOf([args[attributes]])) ? uses.map((use) => ({ ...use, asModule: true })) : uses
}

function isDot(token: Token | undefined): boolean {
  return isSign(token, '.') || isSign(token, '?.')
}
