import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
// The Vite plugin alone needs its peer.
const ENTRIES = Object.keys(exports)
  .filter((subpath) => exports[subpath].types && subpath !== './vite')
  .map((subpath) => `pagewright${subpath.slice(1)}`)

const APP = `import { createServer } from 'node:http'
import { createPagewright } from 'pagewright'
import { pagewright } from 'pagewright/express'

const middleware = pagewright(createPagewright({ csp: 'nonce' }))
createServer((req, res) => middleware(req, res, () => res.end()))
export const titleOf = (res: Express.Response): string | undefined => res.page.getTitle()
// @ts-expect-error The options are typed.
createPagewright({ csp: 'none' })
${ENTRIES.map((entry, index) => `export * as entry${index} from '${entry}'`).join('\n')}
`

const TSCONFIG = {
  compilerOptions: {
    module: 'nodenext',
    lib: ['es2023'],
    types: ['node'],
    typeRoots: [join(root, 'node_modules/@types')],
    strict: true,
    skipLibCheck: false,
    noEmit: true,
  },
  files: ['typed-app.mts', 'typed-app.cts'],
}

/** Type-checks and `require()`s the package as installed in `cwd`, where no optional peer has types. */
export function checkInstalledTypes(cwd) {
  const node = (...args) => execFileSync(process.execPath, args, { cwd, stdio: 'inherit' })
  for (const name of TSCONFIG.files) writeFileSync(join(cwd, name), APP)
  writeFileSync(join(cwd, 'tsconfig.types.json'), JSON.stringify(TSCONFIG))
  node(join(root, 'node_modules/typescript/bin/tsc'), '-p', 'tsconfig.types.json')
  node('--input-type=commonjs', '--eval', ENTRIES.map((entry) => `require('${entry}')`).join('\n'))
  console.log(`${ENTRIES.length} entry points type-check and load with require()`)
}
