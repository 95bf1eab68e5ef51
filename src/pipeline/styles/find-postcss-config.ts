import { dirname, join } from 'node:path'
import { isFile } from '../../base/text/index.ts'
import type { BuildInputs } from '../build-inputs.ts'

const SCRIPT_ENDINGS = ['.ts', '.cts', '.mts', '.js', '.cjs', '.mjs']

/** In the order of postcss-load-config, which cannot be asked: it may be missing, and most projects have no config. */
const CONFIG_NAMES = [
  ...['', '.json', '.yaml', '.yml', ...SCRIPT_ENDINGS].map((ending) => `.postcssrc${ending}`),
  ...SCRIPT_ENDINGS.map((ending) => `postcss.config${ending}`),
]

/** The file with the PostCSS config, in `root` or above it as far as the nearest `package.json`. */
export function findPostcssConfig(root: string, inputs: BuildInputs): string | undefined {
  const exists = (file: string): boolean => {
    inputs.watch(file)
    return isFile(file)
  }
  for (let folder = root; ; folder = dirname(folder)) {
    const manifest = join(folder, 'package.json')
    const isPackage = exists(manifest)
    if (isPackage && hasPostcssField(inputs.readText(manifest))) return manifest
    const config = CONFIG_NAMES.map((name) => join(folder, name)).find(exists)
    if (config !== undefined || isPackage || folder === dirname(folder)) return config
  }
}

function hasPostcssField(manifest: string): boolean {
  try {
    return Boolean(JSON.parse(manifest).postcss)
  } catch {
    return false
  }
}
