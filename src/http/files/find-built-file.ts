import type { Pagewright } from '../../pagewright.ts'
import { type BuiltFile, type CurrentBuild, splitUrl, type ViteBuild } from '../../pipeline/index.ts'
import { type Call, pathOf } from '../call.ts'

// Eight characters without a capital or a digit are far more likely words, as in the app's own `/assets/app-settings.json`.
const LOOKS_HASHED = /[-.](?![a-z_-]{8}\.)[\w-]{8}\.\w+$/
const MAX_FOLDER_DEPTH = 8

/**
 * The file that a request asks for, or `'missing'` if the URL is ours but has none. A name with a hash is enough to
 * find its file, whatever a mount, a proxy or a CDN has made of the path before it.
 */
export function findBuiltFile(pw: Pagewright, call: Call): BuiltFile | 'missing' | undefined {
  if (call.req.method !== 'GET' && call.req.method !== 'HEAD') return undefined
  const { basePath, baseFollowsMount } = pw.settings
  const ours = below(basePath, baseFollowsMount ? call.innerUrl : call.url)
  const built = pw.viteBuild && findInViteBuild(pw.viteBuild, ours, call)
  // A base that the user chose for a Vite build, such as '/', may be shared with the app.
  if (built !== undefined || (pw.viteBuild && !baseFollowsMount)) return built
  const path = pathOf(call.url)
  const file = pw.files.find(path.slice(path.lastIndexOf('/') + 1))
  return file ?? (ours.length > 0 && basePath !== '/' ? 'missing' : undefined)
}

/** Only what the manifest lists: the folder may hold server code too. */
function findInViteBuild(
  current: CurrentBuild,
  ours: string[],
  call: Call,
): BuiltFile | 'missing' | undefined {
  const build = current.find()
  if (build === undefined) return undefined
  // Tags may use our base while built code uses Vite's.
  const names = [...ours, ...below(build.basePath, call.url), ...below(build.basePath, call.innerUrl)]
  const findIn = (candidate: ViteBuild): BuiltFile | undefined => {
    const name =
      names.find((name) => candidate.isServed(name)) ??
      endsOf(call.url).find((end) => candidate.isHashed(end))
    return name === undefined
      ? undefined
      : { folder: candidate.folder, name, isHashed: candidate.isHashed(name) }
  }
  const file = findIn(build)
  // Unless the user has given Vite a base, `/assets/` may well be the app's own.
  const claimed = build.manifest.base === null ? ours : names
  if (file !== undefined || !claimed.some((name) => couldBeBuilt(name, build))) return file
  // Another process may already send pages from a newer build.
  return findIn(current.refresh() ?? build) ?? 'missing'
}

/** Left to the app, such a URL could get a fallback page, which a CDN would then keep as the file. */
function couldBeBuilt(name: string, { manifest: { assetsDir } }: ViteBuild): boolean {
  return assetsDir !== '' && name.startsWith(`${assetsDir}/`) && LOOKS_HASHED.test(name)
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
