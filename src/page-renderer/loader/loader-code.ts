import { fileURLToPath } from 'node:url'
import { loadEsbuild } from '../../pipeline/index.ts'

/** The package's build puts the finished text here, so that a server needs neither the source nor a compiler. */
declare const BUILT_LOADER: string | undefined

let code = typeof BUILT_LOADER === 'string' ? BUILT_LOADER : undefined

/** The minified text of src/client/loader.ts. */
export function loaderCode(): string {
  code ??= compile()
  return code
}

function compile(): string {
  const { outputFiles } = loadEsbuild().buildSync({
    entryPoints: [fileURLToPath(new URL('../../client/loader.ts', import.meta.url))],
    format: 'iife',
    target: 'es2022',
    minify: true,
    write: false,
  })
  return outputFiles.map(({ text }) => text.trim()).join('')
}
