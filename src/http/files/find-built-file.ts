import { join } from 'node:path'
import { LOADER_NAME, LOADER_VARIANTS, loaderFile } from '../../page-renderer/index.ts'
import type { Pagewright } from '../../pagewright.ts'
import {
  type BuiltFile,
  type CombinedFile,
  type CurrentBuild,
  type FinishedBuild,
  findInHashedFolder,
  fromHashedFolder,
  isHashedFolder,
  isHashedName,
  parseCombinationName,
  splitUrl,
} from '../../pipeline/index.ts'
import { type Call, pathOf } from '../call.ts'

// Eight characters without a capital or a digit are far more likely words, as in the app's own `/assets/app-settings.json`.
const LOOKS_HASHED = /[-.](?![a-z_-]{8}\.)[\w-]{8}\.\w+$/
const MAX_FOLDER_DEPTH = 8

/**
 * The file that a request asks for, or `'missing'` if the URL is ours but has none. A name with a hash is enough to
 * find its file, whatever a mount, a proxy or a CDN has made of the path before it.
 */
export function findBuiltFile(pw: Pagewright, call: Call): BuiltFile | CombinedFile | 'missing' | undefined {
  if (call.req.method !== 'GET' && call.req.method !== 'HEAD') return undefined
  const { basePath, baseFollowsMount, bundle } = pw.settings
  const ours = below(basePath, baseFollowsMount ? call.innerUrl : call.url)
  const name = fileNameIn(call.url)
  const joined = findInBundle(pw, name)
  if (joined !== undefined) return joined
  const built = pw.viteBuild && findInViteBuild(pw, pw.viteBuild, ours, call)
  // A base that the user chose for a Vite build, such as '/', may be shared with the app.
  if (built !== undefined || (pw.viteBuild && !baseFollowsMount))
    return built ?? (bundle && pw.files.find(name)) ?? (name.includes('/') ? 'missing' : undefined)
  const file = pw.files.find(name)
  return file ?? (ours.length > 0 && basePath !== '/' ? 'missing' : undefined)
}

/** The loader, for pages whose policy refuses it inline. */
export function findLoaderFile({ url, req }: Call): CombinedFile | undefined {
  if (!url.includes(LOADER_NAME) || (req.method !== 'GET' && req.method !== 'HEAD')) return undefined
  return LOADER_VARIANTS.map(loaderFile).find(({ name }) => name === fileNameIn(url))
}

/** Whether a file that was not found could come from the build that this process is still making. */
export function mayBeInBuild({ url }: Call): boolean {
  const name = fileNameIn(url)
  return isHashedName(name) || name.includes('/') || parseCombinationName(name) !== undefined
}

/** For a file in a published folder, this is its path with the folder's name. */
function fileNameIn(url: string): string {
  const path = pathOf(url)
  return fromHashedFolder(path) ?? path.slice(path.lastIndexOf('/') + 1)
}

/** A combination of this Pagewright's, or any bundled file of one whose URLs it answers. */
function findInBundle(pw: Pagewright, name: string): BuiltFile | CombinedFile | undefined {
  for (const inner of pw.shadowed) {
    const file = findCombination(inner, name) ?? inner.files.find(name)
    if (file !== undefined) return file
  }
  return findCombination(pw, name)
}

function findCombination(
  { viteBuild, releases, settings }: Pagewright,
  name: string,
): CombinedFile | undefined {
  if (parseCombinationName(name) === undefined) return undefined
  const build = viteBuild?.find()
  const place = { folder: build?.folder ?? settings.outDir, assetsDir: build?.manifest.assetsDir ?? '' }
  return releases.combination(name, place)
}

/** Only what a build lists: the folder may hold server code too. */
function findInViteBuild(
  { releases }: Pagewright,
  current: CurrentBuild,
  ours: string[],
  call: Call,
): BuiltFile | 'missing' | undefined {
  const build = current.find()
  if (build === undefined) return undefined
  // Tags may use our base while built code uses Vite's.
  const names = [...ours, ...below(build.basePath, call.url), ...below(build.basePath, call.innerUrl)]
  const inFolder = fromHashedFolder(pathOf(call.url))
  if (inFolder !== undefined) {
    // The checksum in the folder's name shows that a build wrote it, in this release or another.
    const folder = join(build.folder, build.manifest.assetsDir)
    const name = findInHashedFolder(folder, inFolder)
    return name === undefined ? undefined : { folder, name, isHashed: true }
  }
  if (isHashedFolder(fileNameIn(call.url))) return undefined
  const findIn = (candidate: FinishedBuild): BuiltFile | undefined => {
    const name =
      names.find((name) => candidate.isServed(name)) ??
      endsOf(call.url).find((end) => candidate.isHashed(end))
    return name === undefined
      ? undefined
      : { folder: candidate.folder, name, isHashed: candidate.isHashed(name) }
  }
  const { folder, manifest } = build
  const isOfOtherRelease = (name: string): boolean =>
    couldBeBuilt(name, build) && releases.has(name, { folder, assetsDir: manifest.assetsDir })
  const findInOthers = (): BuiltFile | undefined => {
    const name = endsOf(call.url).find(isOfOtherRelease)
    return name === undefined ? undefined : { folder, name, isHashed: true }
  }
  const file = findIn(build) ?? findInOthers()
  // Unless the user has given Vite a base, `/assets/` may well be the app's own.
  const claimed = build.manifest.base === null ? ours : names
  if (file !== undefined || !claimed.some((name) => couldBeBuilt(name, build))) return file
  // Another process may already send pages from a newer build.
  return findIn(current.refresh() ?? build) ?? 'missing'
}

/** Left to the app, such a URL could get a fallback page, which a CDN would then keep as the file. */
function couldBeBuilt(name: string, { manifest: { assetsDir } }: FinishedBuild): boolean {
  if (assetsDir === '' || !name.startsWith(`${assetsDir}/`)) return false
  return LOOKS_HASHED.test(name) || parseCombinationName(fileNameIn(name)) !== undefined
}

/** The decoded path after `prefix`, if the URL has it. */
function below(prefix: string, url: string): [string] | [] {
  return url.startsWith(prefix) ? [splitUrl(url.slice(prefix.length)).path] : []
}

/** `a/b.js` and `b.js` for `/a/b.js`. */
function endsOf(url: string): string[] {
  const steps = url.includes('.') ? splitUrl(url).path.split('/').slice(-MAX_FOLDER_DEPTH) : []
  return steps.map((_, start) => steps.slice(start).join('/'))
}
