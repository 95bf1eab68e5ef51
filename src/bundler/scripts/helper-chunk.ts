import { basename } from 'node:path'
import type { Metafile, OutputFile, Plugin } from 'esbuild'
import { loadEsbuild } from '../../pipeline/index.ts'

/** An entry that needs a helper and shares nothing else, so that the helpers get a chunk to themselves. */
export const HELPER_ENTRY = 'pagewright-helpers'

export const HELPER_PLUGIN: Plugin = {
  name: HELPER_ENTRY,
  setup(build) {
    build.onResolve({ filter: new RegExp(`^${HELPER_ENTRY}$`) }, ({ path }) => ({ path, namespace: path }))
    build.onLoad({ filter: /./, namespace: HELPER_ENTRY }, () => ({
      contents: `import * as all from "${HELPER_ENTRY}"; export const use = () => all`,
    }))
  },
}

const EXPORTS = /export\s*\{([^}]*)\};?\s*$/
/** Where `__toESM` decides whether a default import is all of `module.exports`. */
const IS_WHOLE_MODULE = /[\w$]+ ?\|\| ?!([\w$]+) ?\|\| ?!\1\.__esModule/
const RESULT = '__pwHelpers'

/**
 * The code of each output by its name, with a copy of the helpers that it uses, such as `__toESM`. They hold no state,
 * and as a shared chunk these few hundred bytes would cost nearly every page a request.
 */
export async function withOwnHelpers(
  outputFiles: readonly OutputFile[],
  { outputs }: Metafile,
  minify: boolean,
): Promise<Map<string, string>> {
  const texts = new Map(outputFiles.map(({ path, text }) => [basename(path), text]))
  const entry = Object.values(outputs).find(({ entryPoint }) => entryPoint?.startsWith(`${HELPER_ENTRY}:`))
  const chunk = entry?.imports[0]?.path
  if (chunk === undefined) return texts

  // Under "type": "module" esbuild ignores `__esModule`. A default import must mean what it does in development.
  const helpers = (texts.get(chunk) ?? '').replace(IS_WHOLE_MODULE, '!$1||!$1.__esModule||!("default"in $1)')
  const statement = new RegExp(String.raw`import\s*(?:\{([^}]*)\}\s*from\s*)?"\./${chunk}";`)
  const copies = new Map<string, string>()
  for (const [name, text] of texts) {
    const found = statement.exec(text)
    if (found === null) continue
    const imported = pairsIn(found[1] ?? '')
    const wanted = imported.map(([exported]) => exported)
    const copy = copies.get(`${wanted}`) ?? (await copyOf(helpers, wanted, minify))
    copies.set(`${wanted}`, copy)
    const declaration = wanted.length === 0 ? '' : `var[${imported.map(([, local]) => local)}]=${copy};`
    texts.set(name, text.slice(0, found.index) + declaration + text.slice(found.index + found[0].length))
  }
  // The metafile must say what the code now does.
  for (const output of Object.values(outputs))
    output.imports = output.imports.filter(({ path }) => path !== chunk)
  return texts
}

/** An expression for a list of the wanted exports, without the code of the others. */
async function copyOf(helpers: string, wanted: readonly string[], minify: boolean): Promise<string> {
  const locals = new Map(pairsIn(EXPORTS.exec(helpers)?.[1] ?? '').map(([local, name]) => [name, local]))
  const source = `${helpers.replace(EXPORTS, '')};${RESULT}([${wanted.map((name) => locals.get(name))}])`
  const { code } = await loadEsbuild().transform(source, {
    format: 'esm',
    treeShaking: true,
    minifyWhitespace: minify,
    minifyIdentifiers: minify,
  })
  return `(()=>{${code.trim().replace(RESULT, 'return')}})()`
}

/** The names on both sides of each `as` in `a as b, c`. */
function pairsIn(list: string): [string, string][] {
  return Array.from(list.matchAll(/([\w$]+)(?:\s+as\s+([\w$]+))?/g), ([, left = '', right = left]) => [
    left,
    right,
  ])
}
