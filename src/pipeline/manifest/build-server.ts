import type { IncomingMessage, ServerResponse } from 'node:http'
import { sendBuiltFile, sendChangingFile, sendFailure } from '../output/send-built-file.ts'
import { splitUrl } from '../paths/split-url.ts'
import type { CurrentBuild } from './current-build.ts'
import type { ViteBuild, ViteBuildSettings } from './vite-build.ts'

// Eight characters without a capital or a digit are far more likely words, as in the app's own `/assets/app-settings.json`.
const LOOKS_HASHED = /[-.](?![a-z_-]{8}\.)[\w-]{8}\.\w+$/

/** Serves the files that a manifest lists. The folder may hold server code too, so nothing else in it is served. */
export class BuildServer {
  readonly #current: CurrentBuild
  readonly #ownPath: string
  readonly #followsMount: boolean
  readonly #vitePaths = new WeakMap<ViteBuild, string>()

  constructor(current: CurrentBuild, { base, baseFollowsMount }: ViteBuildSettings) {
    this.#current = current
    this.#ownPath = pathOf(base)
    this.#followsMount = baseFollowsMount
  }

  serve(req: IncomingMessage, res: ServerResponse, mountRelativeUrl: string, originalUrl: string): boolean {
    const build = this.#current.find()
    if (build === undefined) return false
    // Tags may use our base while built code uses Vite's.
    const ours = below(this.#ownPath, this.#followsMount ? mountRelativeUrl : originalUrl)
    const vitePath = this.#vitePathOf(build)
    const names = [...ours, ...below(vitePath, originalUrl), ...below(vitePath, mountRelativeUrl)]
    if (sendOneOf(names, build, req, res)) return true
    // Unless the user has given Vite a base, `/assets/` may well be the app's own.
    const claimed = build.manifest.base === null ? ours : names
    if (!claimed.some((name) => couldBeBuilt(name, build))) return false

    // Another process may already send pages from a newer build.
    if (!sendOneOf(names, this.#current.refresh() ?? build, req, res)) sendFailure(res, 404)
    return true
  }

  #vitePathOf(build: ViteBuild): string {
    const path = this.#vitePaths.get(build) ?? pathOf(build.manifest.base ?? '/')
    this.#vitePaths.set(build, path)
    return path
  }
}

function sendOneOf(names: string[], build: ViteBuild, req: IncomingMessage, res: ServerResponse): boolean {
  const name = names.find((candidate) => build.isServed(candidate))
  if (name === undefined) return false
  const send = build.isHashed(name) ? sendBuiltFile : sendChangingFile
  send(req, res, build.folder, name)
  return true
}

/** Left to the app, such a URL could get a fallback page, which a CDN would then keep as the file. */
function couldBeBuilt(name: string, { manifest: { assetsDir } }: ViteBuild): boolean {
  return assetsDir !== '' && name.startsWith(`${assetsDir}/`) && LOOKS_HASHED.test(name)
}

/** The decoded path after `prefix`, if the URL has it. */
function below(prefix: string, url: string): [string] | [] {
  return url.startsWith(prefix) ? [splitUrl(url.slice(prefix.length)).path] : []
}

function pathOf(base: string): string {
  return new URL(base, 'http://localhost').pathname
}
