import { dirname } from 'node:path'
import { pathToFileURL } from 'node:url'
import { isObject, loadPeer } from '../base/configuration/index.ts'
import { ConfigurationError, messageOf, rejectUnknownOptions } from '../base/errors/index.ts'
import type { Database, DatabaseOptions } from '../cms/database/index.ts'
import type { SiteOptions } from '../cms/site/index.ts'
import type { RecordSyncOptions } from '../cms/sync/index.ts'
import type { Fluid, FluidOptions } from '../languages/fluid/index.ts'
import type { PagewrightOptions } from '../options.ts'
import type { Pagewright } from '../pagewright.ts'
import type { Invocation } from './command.ts'
import { findConfig } from './find-config.ts'

/** What `pagewright.config.js` exports, and the folder that it is in. */
export interface Config {
  readonly folder: string
  readonly database?: Database | Partial<DatabaseOptions>
  readonly pagewright?: Pagewright | PagewrightOptions
  readonly site?: Partial<SiteOptions>
  readonly fluid?: Fluid | FluidOptions
  readonly sync?: Partial<RecordSyncOptions>
}

type Exports = Readonly<Record<string, unknown>>

const KEYS = ['database', 'pagewright', 'site', 'fluid', 'sync']
const TYPESCRIPT = /\.[cm]?ts$/

/** Loads the config, and makes its folder the working directory, which is where its relative paths start. */
export async function loadConfig({ cwd, flags, chdir }: Invocation): Promise<Config> {
  const file = findConfig(cwd, flags.config?.[0])
  if (file === undefined) return { folder: cwd }
  const folder = dirname(file)
  chdir(folder)
  const { default: gathered = {}, ...named } = withoutInterop(await importConfig(file))
  checkObject(file, 'default', gathered)
  const config = { ...gathered, ...named }
  checkConfig(file, config)
  return { ...config, folder }
}

async function importConfig(file: string): Promise<Exports> {
  // Node 20 cannot run TypeScript, and later versions run only a part of it.
  const jiti = TYPESCRIPT.test(file)
    ? loadPeer<typeof import('jiti')>('A config in TypeScript', 'jiti')
    : undefined
  try {
    const loader = jiti?.createJiti(file, { fsCache: false, interopDefault: false })
    return await (loader ? loader.import<Exports>(file) : import(pathToFileURL(file).href))
  } catch (cause) {
    // Node tells the line of a module's syntax error only when that ends the process.
    const advice = cause instanceof SyntaxError && !jiti ? '. Run it with node to see where.' : ''
    const message = `${file} failed to load: ${messageOf(cause)}${advice}`
    throw new ConfigurationError(4611, message, { file }, { cause })
  }
}

/** The exports as they were written, without what Node and compilers add to CommonJS. */
function withoutInterop(module: Exports): Exports {
  const exports = isObject(module.default) && module.default.__esModule ? module.default : module
  const { __esModule, 'module.exports': _, ...written } = exports
  return written
}

function checkConfig(file: string, config: Exports): void {
  rejectUnknownOptions(file, config, KEYS)
  for (const [key, value] of Object.entries(config)) {
    if (value === undefined) continue
    checkObject(file, key, value)
    // These stand in for missing exports, so they are used before their owner has checked them.
    for (const inner of ['database', 'pagewright', 'fluid']) {
      if (value[inner] !== undefined) checkObject(file, `${key}.${inner}`, value[inner])
    }
  }
}

function checkObject(file: string, key: string, value: unknown): asserts value is Exports {
  if (isObject(value) && !(value instanceof Promise)) return
  const expected = key === 'site' ? 'the options that you give createSite()' : 'an object'
  const advice = value instanceof Promise ? ' Await the promise.' : ''
  throw new ConfigurationError(4612, `"${key}" in ${file} must be ${expected}.${advice}`, { file, key })
}
