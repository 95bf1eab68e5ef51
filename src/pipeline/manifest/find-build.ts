import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { MANIFEST_FILE } from './build-manifest.ts'

export interface BuildPlaces {
  readonly root: string
  /** The option `vite.outDir`. When it is set, no other place is tried. */
  readonly viteOutDir: string | undefined
  readonly outDir: string
}

/** The folder that holds a build, if there is one. */
export function findBuild({ root, viteOutDir, outDir }: BuildPlaces): string | undefined {
  if (viteOutDir !== undefined) return [viteOutDir].find(holdsBuild)
  const usual = [outDir, join(root, 'dist')].find(holdsBuild)
  if (usual !== undefined) return usual
  const children = foldersIn(root)
  return children.find(holdsBuild) ?? children.flatMap(foldersIn).find(holdsBuild)
}

function holdsBuild(folder: string): boolean {
  return existsSync(join(folder, MANIFEST_FILE))
}

function foldersIn(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => !entry.isFile() && entry.name !== 'node_modules' && entry.name !== '.git')
      .map(({ name }) => join(folder, name))
      .sort()
  } catch {
    return []
  }
}
