import type { Rollup } from 'vite'

type OutputOptions = Rollup.NormalizedOutputOptions

/** The pattern, such as `assets/[name]-[hash][extname]`, by which an asset of this name is named. */
export function assetPatternFor(name: string, output: OutputOptions): string {
  const { assetFileNames } = output
  if (typeof assetFileNames === 'string') return assetFileNames
  return assetFileNames({ type: 'asset', name, names: [name], originalFileNames: [], source: '' })
}

/** Whether the file's name changes with its content. Users can choose names that do not. */
export function isHashed(file: Rollup.OutputAsset | Rollup.OutputChunk, output: OutputOptions): boolean {
  if (file.type === 'chunk') return file.preliminaryFileName !== file.fileName
  const [name] = file.names
  return name !== undefined && assetPatternFor(name, output).includes('[hash')
}
