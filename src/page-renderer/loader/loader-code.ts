import { fileURLToPath } from 'node:url'
import { CombinedFile, hashedName, loadEsbuild } from '../../pipeline/index.ts'

/** The loader comes in these variants, each with the part for its libraries. */
const LIBRARIES = { htmx: ['htmx'], turbo: ['turbo'], all: ['htmx', 'turbo'] } as const

export type LoaderVariant = keyof typeof LIBRARIES

export const LOADER_VARIANTS = Object.keys(LIBRARIES) as readonly LoaderVariant[]
/** The names of the loader's files start with it. */
export const LOADER_NAME = 'pagewright-loader'

/** The package's build puts the finished texts here, so that a server needs neither the source nor a compiler. */
declare const BUILT_LOADERS: Record<LoaderVariant, string> | undefined

const codes: Partial<Record<LoaderVariant, string>> = typeof BUILT_LOADERS === 'object' ? BUILT_LOADERS : {}
const files: Partial<Record<LoaderVariant, CombinedFile>> = {}

/** The minified text of src/client. */
export function loaderCode(variant: LoaderVariant): string {
  codes[variant] ??= compile(LIBRARIES[variant])
  return codes[variant]
}

/** The same as a file. It is served from memory, so it is there in every way of building. */
export function loaderFile(variant: LoaderVariant): CombinedFile {
  const code = loaderCode(variant)
  files[variant] ??= new CombinedFile(hashedName(`${LOADER_NAME}.js`, '.js', code), code)
  return files[variant]
}

function compile(libraries: readonly string[]): string {
  const imports = ['start', ...libraries].map((name) => `import { ${name} } from './${name}.ts'\n`)
  const { outputFiles } = loadEsbuild().buildSync({
    stdin: {
      contents: `${imports.join('')}start([${libraries}])`,
      resolveDir: fileURLToPath(new URL('../../client', import.meta.url)),
    },
    bundle: true,
    format: 'iife',
    target: 'es2022',
    minify: true,
    // The properties that only the loader reads.
    mangleProps: /^(?:is(?:Allowed|Boosted|Restore|Get)|endLoading|endSwap|swapped|outcome|answer|sheets)$/,
    write: false,
  })
  return outputFiles.map(({ text }) => text.trim()).join('')
}
