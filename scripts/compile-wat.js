// Compiles the package's one WebAssembly text to the module that holds its bytes. A test compares the two.
import { readFileSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import loadWabt from 'wabt'

const source = new URL('../src/page-renderer/document/find-tags.wat', import.meta.url)

export async function compileWat() {
  const { buffer } = (await loadWabt()).parseWat('find-tags.wat', readFileSync(source, 'utf8')).toBinary({})
  return Buffer.from(buffer).toString('base64')
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const head = '// Written by scripts/compile-wat.js from find-tags.wat.'
  writeFileSync(
    new URL('find-tags.wasm.ts', source),
    `${head}\nexport const FIND_TAGS =\n  '${await compileWat()}'\n`,
  )
}
