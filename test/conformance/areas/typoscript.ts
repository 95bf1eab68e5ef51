import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { loadTypoScript } from 'pagewright/typoscript'

const logger = { warn() {}, error() {} }

export function runCase({ setup, constants, files = {} }) {
  const root = mkdtempSync(join(tmpdir(), 'pagewright-'))
  try {
    for (const [name, text] of Object.entries(files)) {
      const file = join(root, name.replace(/^EXT:/, ''))
      mkdirSync(dirname(file), { recursive: true })
      writeFileSync(file, text)
    }
    const typoScript = loadTypoScript({
      setup: { text: setup },
      constants: { text: constants ?? '' },
      root,
      extensions: { my_ext: 'my_ext' },
      logger,
    })
    // The cases hold ordinary objects, and trees have no prototype.
    return structuredClone(typoScript.treeFor().setup)
  } finally {
    rmSync(root, { recursive: true })
  }
}
