import { isAbsolute, join, relative, sep } from 'node:path'
import { shippedExtensions, siteFoldersIn } from '../../base/configuration/index.ts'
import { messageOf } from '../../base/errors/index.ts'
import { isFile } from '../../base/text/index.ts'
import type { Database } from '../../cms/database/index.ts'
import type { SiteCheck, SiteFinding } from '../../cms/site/index.ts'
import type { Pagewright } from '../../pagewright.ts'
import type { Invocation } from '../command.ts'
import type { Config } from '../config.ts'
import { AppCode } from './app-code.ts'
import { pathOf } from './check-syntax.ts'
import type { Finding } from './finding.ts'

/** What the check of the site has found, with paths that an editor can open. */
export interface CheckedSite extends Pick<SiteCheck, 'templates' | 'typoScriptFiles' | 'fluid'> {
  readonly findings: readonly Finding[]
  readonly isProject: boolean
  /** Who maintains the file: the project, an installed package, or Pagewright. */
  ownerOf(file: string): 'project' | 'vendor' | 'pagewright'
}

const RECORD = /^(?:sys_template|tt_content):\d|^(?:setup|constants|site settings|predefined TypoScript)$/
const SCHEMA_HINT = ' If the database has it, name the database with --database.'
const OPTIONS_HINT =
  'To check with the options of createSite(), export them as "site" from pagewright.config.js.'

/** Checks the site, if the project has one. `scanned` are all its files. */
export async function checkProjectSite(
  invocation: Invocation,
  config: Config,
  pagewright: Pagewright,
  scanned: readonly string[],
): Promise<CheckedSite | undefined> {
  const { root } = pagewright.settings
  const isProject = config.site?.setup === undefined && siteFoldersIn(root).length > 0
  if (!isProject && !config.site?.setup && !scanned.some((file) => file.endsWith('.typoscript')))
    return undefined
  const { checkSite, ownSourceOf } = await import('../../cms/site/index.ts')
  if (!isProject && ownSourceOf('setup', root, config.site ?? {}) === undefined) return undefined

  const { database, hasRecords } = await databaseToCheck(invocation, config)
  const fluid = config.site?.fluid ?? (config.fluid && 'compile' in config.fluid ? undefined : config.fluid)
  const options = { ...config.site, database, fluid }
  const site = await checkSite(pagewright, options, { hasRecords }).finally(() => database.close())
  const folders = { root, extensions: site.extensions }
  const ownerOf = ownersIn(root, isProject)
  const code = new AppCode(scanned.filter((file) => ownerOf(file) === 'project'))
  const hasUnseenOptions = config.site === undefined && code.changesSite()
  const knowsSchema = hasRecords || (!isProject && (config.database ?? config.site?.database) !== undefined)
  const sql = Object.values(site.extensions).map((folder) => join(folder, 'ext_tables.sql'))
  const declared = new AppCode(sql.filter(isFile), /\.sql$/)

  const judged = (finding: SiteFinding): Finding[] => {
    const { line, message, isUnused, unknown } = finding
    const file = RECORD.test(finding.file) ? finding.file : pathOf(finding.file, folders)
    const found = { file, line, message: inOneLine(message, root), isWarning: finding.isWarning === true }
    if (isUnused && ownerOf(file) !== 'project') return []
    if (unknown?.kind === 'code' && config.site === undefined && code.mentions(unknown.name)) return []
    if (unknown?.kind === 'schema' && !knowsSchema) {
      if (code.mentions(unknown.name) || declared.mentions(unknown.name)) return []
      if (isProject) return [{ ...found, message: found.message + SCHEMA_HINT, isWarning: true }]
    }
    return [hasUnseenOptions ? { ...found, isWarning: true } : found]
  }
  const findings = site.findings.flatMap(judged)
  if (hasUnseenOptions && findings.length > 0) invocation.stderr.write(`${OPTIONS_HINT}\n`)
  return { ...site, findings, isProject, ownerOf }
}

/** The named database if it has a site's tables, and else one that has only the schema. `--database` must work. */
async function databaseToCheck(
  invocation: Invocation,
  config: Config,
): Promise<{ database: Database; hasRecords: boolean }> {
  const { createUnconnectedDatabase } = await import('../../cms/database/index.ts')
  const { namedDatabase, openDatabase, requireFile } = await import('../open-database.ts')
  const named = namedDatabase(invocation, config)
  let database = 'migrate' in named ? named : undefined
  try {
    if ('migrate' in named || named.url) {
      database = openDatabase(invocation, config)
      requireFile(database)
      await database.getConnectionForTable('pages').executeQuery('SELECT uid FROM pages WHERE uid = 0')
      await database.inspect()
      return { database, hasRecords: true }
    }
  } catch (error) {
    await database?.close()
    if (invocation.flags.database !== undefined) throw error
    invocation.stderr.write(`The site's records are not checked. ${messageOf(error).split('\n')[0]}\n`)
  }
  return { database: 'migrate' in named ? named : createUnconnectedDatabase(named.tables), hasRecords: false }
}

function ownersIn(root: string, isProject: boolean): CheckedSite['ownerOf'] {
  const shipped = Object.values(shippedExtensions())
  const isIn = (folder: string, file: string): boolean => file.startsWith(folder + sep)
  return (file) => {
    if (shipped.some((folder) => isIn(folder, file))) return 'pagewright'
    return isProject && isIn(join(root, 'vendor'), file) ? 'vendor' : 'project'
  }
}

/** Of the files that were searched for a template, the first shows where it belongs. */
function inOneLine(message: string, root: string): string {
  return message
    .replace(
      / Searched:\n\s*([^\n]*).*/s,
      (_, first: string) => ` Looked first for ${isAbsolute(first) ? relative(root, first) : first}.`,
    )
    .replace(/\n.*/s, '')
}
