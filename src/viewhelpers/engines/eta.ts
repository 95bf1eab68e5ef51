// Eta tells a helper neither its template's file nor what a block printed. Its `processAST` hook is public, but this file
// also relies on its internals: the nodes in `EtaNode`, and in a compiled template `this.config`, `options.filepath` and
// `__eta`, which holds the output as `res` and the escaping as `e` and the name of its layout as `layout`.
import { helpersIn } from '../asset/asset-helpers.ts'
import { callsHelpers, declaresAsset, HELPER_NAME } from './helper-calls.ts'
import { pageOfTemplate } from './page-of-template.ts'

type EtaNode = string | { t: string; val: string; lineNo?: number }

/** The part of an `Eta` instance that we use. */
export interface EtaInstance {
  config: { plugins: object[] }
}

const CAPTURE = `(block, escapeValue) => {
  const { res, e } = __eta;
  Object.assign(__eta, { res: '', e: escapeValue });
  try { return block(escapeValue) ?? __eta.res } finally { Object.assign(__eta, { res, e }) }
}`

const START_LAYOUT = 'if (__eta.layout) __endLayout = __views?.startLayout(__view);'

/**
 * Gives every template `asset`, block forms and `./…` beside the template. Without it there is only `it.asset`.
 *
 * @example
 * registerEta(new Eta({ views }))
 */
export function registerEta(eta: EtaInstance): void {
  if ('assetHelpersIn' in eta.config) return
  Object.assign(eta.config, {
    assetHelpersIn: helpersIn,
    assetViewsIn: (locals: unknown) => pageOfTemplate(locals)?.assets.views,
    plugins: [
      ...eta.config.plugins,
      { processAST: declareHelpers },
      { processAST: announceLayout, processFnString: aroundLayout },
    ],
  })
}

function declareHelpers(
  template: EtaNode[],
  { varName, useWith }: { varName: string; useWith?: boolean },
): EtaNode[] {
  const data = varName.replaceAll('$', '\\$')
  const throughData = new RegExp(`(?<![\\w$.])${data}\\.asset(?=\\.(${HELPER_NAME})\\s*\\()`, 'g')
  const code = template.map((node) => (typeof node === 'string' ? '' : node.val)).join('\n')
  if (!callsHelpers(code) && code.search(throughData) === -1) return template

  const nodes = template.map((node) => {
    return typeof node === 'string'
      ? node
      : { ...node, val: node.val.replace(throughData, '__assetFor("$1")') }
  })
  const helpers = `this.config.assetHelpersIn(${varName}).forTemplate(options?.filepath, ${CAPTURE})`
  // `it.asset.css()` must find the same file as `asset.css()`, unless it is a method of the app's own data.
  const isOwn = `typeof ${varName}.asset?.[name] === 'function' && !${varName}.asset.forTemplate`
  const opening = `const __asset = ${helpers}, __assetFor = (name) => ${isOwn} ? ${varName}.asset : __asset;`
  const hasOwn = `['url', 'folder', 'place'].some((name) => __assetFor(name) !== __asset)`
  // With `useWith`, the app's own data has the bare name too.
  const bare = useWith ? `${hasOwn} ? ${varName}.asset : __asset` : '__asset'
  // The braces leave the template free to declare an `asset` of its own.
  return [
    statement(`${opening} ${declaresAsset(code) ? '' : `const asset = ${bare};`} {`),
    ...nodes,
    statement('}'),
  ]
}

function announceLayout(template: EtaNode[]): EtaNode[] {
  const hasLayout = template.some((node) => typeof node !== 'string' && /\blayout\s*\(/.test(node.val))
  return hasLayout ? [...template, statement(START_LAYOUT)] : template
}

function aroundLayout(code: string, { varName }: { varName: string }): string {
  if (!code.includes(START_LAYOUT)) return code
  return `const __views = this.config.assetViewsIn(${varName}), __view = __views?.open(); let __endLayout;
try { ${code} } finally { __endLayout?.() }`
}

function statement(code: string): EtaNode {
  return { t: 'e', val: `;${code}`, lineNo: 1 }
}
