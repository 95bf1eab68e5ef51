import type { RelativeTo, Use } from '../use.ts'
import { Constants } from './constants.ts'
import { type Declaration, HELPER_KINDS, hasModuleType, usesOf, usesOfHelper } from './declarations.ts'
import type { LookUp } from './module-urls.ts'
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
export const CALL_HINT = new RegExp([String.raw`\basset\b`, ...METHODS.keys()].join('|'))

/** The uses in calls of the helpers, the collector and the page. `relativeTo` holds for the helpers alone. */
export function findCalls(tree: TokenTree, relativeTo: RelativeTo): Use[] {
  const uses: Use[] = []
  const constants = new Constants(tree)
  for (const tokens of tree.levels) {
    const lookUp: LookUp = (name) => constants.lookUp(name, tokens)
    for (let index = 1; index < tokens.length; index++) {
      if (!isDot(tokens[index - 1])) continue
      for (const use of usesOfCall(tokens, index, relativeTo, lookUp)) uses.push(use)
    }
  }
  return uses
}

/** `index` is the place after a dot, where a method's name may stand. */
function usesOfCall(tokens: Expression, index: number, relativeTo: RelativeTo, lookUp: LookUp): Use[] {
  const name = tokens[index]
  const args = inside(tokens[index + 1], '(')
  if (name?.type !== 'word' || !args) return []
  const receiver = tokens[isSign(tokens[index - 2], '!') ? index - 3 : index - 2]
  if (!HELPER_KINDS.has(name.value)) return usesOfMethod(name, args)
  if (!isHelpers(receiver, lookUp)) return []
  return usesOfHelper(name.value, splitAtCommas(args), { offset: name.offset, relativeTo, lookUp })
}

function isHelpers(receiver: Token | undefined, lookUp: LookUp): boolean {
  if (receiver?.type !== 'word') return false
  const meant = receiver.value === 'asset' ? [receiver] : lookUp(receiver.value)
  return meant.length === 1 && isWord(meant[0], 'asset')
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
