import { dirname, join, relative, sep } from 'node:path'
import { AssetBuildError } from '../../base/errors/index.ts'
import type { BuildContext } from '../build-context.ts'
import { BuildInputs } from '../build-inputs.ts'
import { cannotBuild, detailsOf } from '../describe-asset.ts'
import { isUrl } from '../paths/is-url.ts'
import { isInPackage } from '../paths/publishable-folders.ts'
import { splitUrl } from '../paths/split-url.ts'
import { findPeer } from '../tools/find-peer.ts'
import { Thread } from '../tools/thread.ts'
import { type CompiledStyle, type Origin, Origins } from './compiled-style.ts'
import { findPostcssConfig } from './find-postcss-config.ts'
import type { PostcssJob, PostcssOutcome, PostcssProblem } from './postcss.thread.ts'
import { watchPostcssInputs } from './postcss-inputs.ts'
import { scanStylesheet } from './scan-stylesheet.ts'

interface Running {
  readonly thread: Thread<PostcssJob, PostcssOutcome>
  /** Node loads a module once, so a changed config or plugin needs a new thread. */
  readonly inputs: BuildInputs
  readonly idle: NodeJS.Timeout
}

const LOCK_FILES = ['package-lock.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock']
const IDLE_MS = { development: 30 * 60_000, production: 30_000 }
const COMMENT = /\/\*[\s\S]*?\*\//g
const IMPORTS_TAILWIND = /@import\s*(?:url\(\s*)?["']?tailwindcss["')]/
const USES_TAILWIND = /@(?:tailwind|apply|reference)\s|@import\s*["']tailwindcss\b/
const TWO_CURES =
  'Tailwind has not run on this file. Add a PostCSS config with the plugin @tailwindcss/postcss ' +
  '(npm install postcss postcss-load-config @tailwindcss/postcss), or use Vite with @tailwindcss/vite.'

/** By mode and config. A thread ends when it has been idle for a while. */
const threads = new Map<string, Running>()

/** Runs the project's PostCSS config, if it has one, over one of the project's own files. */
export function runPostcss(source: CompiledStyle, file: string, context: BuildContext): CompiledStyle {
  if (isInPackage(file)) return source
  const config = context.styles.postcss ? findPostcssConfig(context.paths.root, context.inputs) : undefined
  const style = (config === undefined ? undefined : applyConfig(config, source, file, context)) ?? source
  if (config === undefined || style !== source) checkThatTailwindRan(style, file, context)
  return style
}

/** Undefined where PostCSS cannot do its work and the file does without: the config may be meant for another tool. */
function applyConfig(
  config: string,
  source: CompiledStyle,
  file: string,
  context: BuildContext,
): CompiledStyle | undefined {
  const { paths, request, inputs, mode, styles, warn } = context
  const giveUp = ({ message, ...origin }: PostcssProblem): undefined => {
    const place = { ...origin, file: paths.sourceOf(origin.file) }
    if (USES_TAILWIND.test(source.css.replace(COMMENT, ''))) {
      throw new AssetBuildError(2253, cannotBuild(request, place, message), detailsOf(request, place))
    }
    const what = origin.file === config ? 'Stylesheets are' : 'The stylesheet is'
    warn(
      `${lineOf(origin, context)}: ${message}\n${what} served without PostCSS. The option postcss: false turns it off.`,
    )
  }

  const [postcss, loadConfig] = ['postcss', 'postcss-load-config'].map((name) =>
    findPeer([name], dirname(config), inputs),
  )
  if (postcss === undefined || loadConfig === undefined) {
    const missing = [postcss ? [] : 'postcss', loadConfig ? [] : 'postcss-load-config'].flat()
    const message = `This PostCSS config needs ${missing.join(' and ')}. Run: npm install ${missing.join(' ')}`
    return giveUp({ file: config, message })
  }

  const origins = new Origins(file, source)
  const traced = (at: Origin): Origin => (at.file === file ? origins.at(at.line, at.column) : at)
  const imported = new Set([file])
  const css = prepareImports(source.css, file, context, imported)
  const { thread, inputs: loaded } = threadFor(config, context)
  inputs.include(loaded)
  const job = { css, file, config, mode, outDir: styles.outDir, postcss, loadConfig }
  for (let attempt = 1; ; attempt++) {
    const started = Date.now()
    const outcome = thread.start(job).wait()
    if ('failure' in outcome)
      return giveUp({ ...traced(outcome.failure), message: `PostCSS failed: ${outcome.failure.message}` })
    if ('configFailure' in outcome) {
      return giveUp({
        file: config,
        message: `This PostCSS config cannot be loaded. ${outcome.configFailure}`,
      })
    }
    // Files are recorded after the plugins have read them, so one that was saved meanwhile would pass for seen.
    if (watchPostcssInputs(outcome, context) > started && attempt === 1) continue
    for (const warning of outcome.warnings) warn(`${lineOf(traced(warning), context)}: ${warning.message}`)
    const rebased = outcome.hasTailwind && source.maps.length === 0 ? [...imported] : undefined
    return { css: outcome.css, maps: [outcome.map, ...source.maps], rebased }
  }
}

function threadFor(config: string, { mode }: BuildContext): Running {
  const key = `${mode} ${config}`
  const end = (): void => {
    clearTimeout(threads.get(key)?.idle)
    void threads.get(key)?.thread.close()
    threads.delete(key)
  }
  let running = threads.get(key)
  if (running === undefined || running.inputs.haveChanged()) {
    end()
    const inputs = new BuildInputs()
    inputs.readBytes(config)
    for (const name of LOCK_FILES) inputs.watch(join(dirname(config), name))
    const thread = new Thread<PostcssJob, PostcssOutcome>('pipeline/styles/postcss.thread')
    running = { thread, inputs, idle: setTimeout(end, IDLE_MS[mode]).unref() }
    threads.set(key, running)
  }
  running.idle.refresh()
  return running
}

/**
 * Plugins inline imports by themselves. This throws for one that may not be published, at any depth, and gives
 * the CSS with plain paths in place of `EXT:` and `~`, which they do not know.
 */
function prepareImports(css: string, from: string, context: BuildContext, seen: Set<string>): string {
  const { paths, request, inputs } = context
  let prepared = css
  for (const { url, line } of scanStylesheet(css).imports) {
    if (isUrl(url)) continue
    const file = paths.follow({ specifier: splitUrl(url).path, via: 'style', from, line }, request, inputs)
    if (!file) continue
    if (!seen.has(file)) prepareImports(inputs.readText(file), file, context, seen.add(file))
    const path = `./${relative(dirname(from), file).replaceAll(sep, '/')}`
    if (url.startsWith('EXT:')) prepared = prepared.replace(url, () => path)
    if (url.startsWith('~') && isInPackage(file)) prepared = prepared.replace(url, () => url.slice(1))
  }
  return prepared
}

function checkThatTailwindRan({ css }: CompiledStyle, file: string, context: BuildContext): void {
  if (!css.includes('tailwind')) return
  const { paths, request, mode, warn } = context
  const rules = css.replace(COMMENT, '')
  const place = { file: paths.sourceOf(file) }
  const isImported = IMPORTS_TAILWIND.test(rules)
  if (isImported && mode === 'development') {
    throw new AssetBuildError(2254, cannotBuild(request, place, TWO_CURES), detailsOf(request, place))
  }
  if (isImported || /@tailwind\s/.test(rules)) warn(`${place.file}: ${TWO_CURES}`)
}

function lineOf({ file, line }: Origin, { paths }: BuildContext): string {
  return [paths.sourceOf(file), line].filter(Boolean).join(':')
}
