import { existsSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Database, DatabaseOptions } from '../database/index.ts'
import { ConfigurationError, rejectUnknownOptions } from '../errors/index.ts'
import type { Fluid, FluidOptions } from '../fluid/index.ts'
import type { PagewrightOptions } from '../options.ts'
import type { Pagewright } from '../pagewright.ts'
import type { SiteOptions } from '../site/index.ts'
import type { RecordSyncOptions } from '../sync/index.ts'
import type { Invocation } from './command.ts'
import { messageOf } from './wording.ts'

/** What `pagewright.config.js` exports, and the folder that it is in. */
export interface Config {
  readonly folder: string
  readonly database?: Database | Partial<DatabaseOptions>
  readonly pagewright?: Pagewright | PagewrightOptions
  readonly site?: Partial<SiteOptions>
  readonly fluid?: Fluid | FluidOptions
  readonly sync?: Partial<RecordSyncOptions>
}

const FILES = ['pagewright.config.js', 'pagewright.config.mjs']
const KEYS = ['database', 'pagewright', 'site', 'fluid', 'sync']

export async function loadConfig({ cwd, flags }: Invocation): Promise<Config> {
  const given = flags.config?.[0]
  const file = (given ? [given] : FILES).map((name) => resolve(cwd, name)).find(existsSync)
  if (file === undefined && given)
    throw new ConfigurationError(4610, `The config ${given} does not exist.`, {})
  if (file === undefined) return { folder: cwd }

  const { default: gathered, ...named } = await import(pathToFileURL(file).href).catch((cause) => {
    throw new ConfigurationError(4611, `${file} failed to load: ${messageOf(cause)}`, { file }, { cause })
  })
  // For CommonJS, Node repeats the default export under this name.
  delete named['module.exports']
  const config = { ...gathered, ...named }
  rejectUnknownOptions(file, config, KEYS)
  for (const [key, value] of Object.entries(config)) {
    if (value === undefined || (typeof value === 'object' && value !== null)) continue
    const expected = key === 'site' ? 'the options that you give createSite()' : 'an object'
    throw new ConfigurationError(4612, `"${key}" in ${file} must be ${expected}.`, { file, key })
  }
  return { ...config, folder: dirname(file) }
}
