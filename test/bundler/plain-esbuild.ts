import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import tailwind from '@tailwindcss/postcss'
import { build, transform } from 'esbuild'
import postcss from 'postcss'
import { compile, Logger, NodePackageImporter } from 'sass'
import { INSTALLED } from '../support/vite.ts'

const compilers = {
  name: 'Sass and Tailwind',
  setup({ onLoad, onResolve }) {
    onResolve({ filter: /\.(?:woff2?|ttf|png|svg)$/ }, () => ({ external: true }))
    onLoad({ filter: /\.scss$/ }, ({ path }) => {
      const importers = [new NodePackageImporter(dirname(path))]
      const { css } = compile(path, { loadPaths: [INSTALLED], importers, logger: Logger.silent })
      return { contents: css, loader: 'css' }
    })
    onLoad({ filter: /tailwind\.css$/ }, async ({ path }) => {
      const { css } = await postcss([tailwind()]).process(readFileSync(path, 'utf8'), { from: path })
      return { contents: css, loader: 'css' }
    })
  },
}

/** The texts of the files that `esbuild --bundle --minify` makes of a page's sources: one for CSS, one for scripts. */
export async function buildPlainly(root, sources, isClassic) {
  const paths = sources.map((source) => (source.includes('/') ? source : `./${source}`))
  // Classic scripts share globals, so by hand they are put end to end.
  const classics = isClassic ? paths.filter((path) => path.endsWith('.js')) : []
  const { resolve } = createRequire(join(root, 'package.json'))
  const joined = classics.map((path) => readFileSync(resolve(path), 'utf8')).join(';\n')
  const imports = paths.filter((path) => !classics.includes(path)).map((path) => `import '${path}'`)
  const { outputFiles } = await build({
    stdin: { contents: imports.join('\n'), resolveDir: root },
    bundle: true,
    minify: true,
    format: 'esm',
    jsx: 'automatic',
    outdir: root,
    write: false,
    logLevel: 'silent',
    plugins: [compilers],
  })
  const { code } = await transform(joined, { minify: true })
  return [code, ...outputFiles.map(({ text }) => text)].filter((text) => text.trim() !== '')
}
