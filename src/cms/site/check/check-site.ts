import { join } from 'node:path'
import { PagewrightError } from '../../../base/errors/index.ts'
import type { Fluid } from '../../../languages/fluid/index.ts'
import { SourceFiles, surveyTypoScript } from '../../../languages/typoscript/index.ts'
import type { Pagewright } from '../../../pagewright.ts'
import type { SiteEnvironment } from '../contract/index.ts'
import { type ProjectSite, readProject, TypoScriptSources } from '../project/index.ts'
import {
  checkSiteOptions,
  createEnvironments,
  createHome,
  createRegistries,
  type SiteOptions,
} from '../setup/index.ts'
import { checkConfiguration } from './check-configuration.ts'
import { checkContent } from './check-content.ts'
import { checkProviders } from './check-providers.ts'
import { SetupCheck } from './check-setup.ts'
import { UsedTemplates } from './check-templates.ts'
import { Findings, type SiteFinding } from './findings.ts'
import { type PageGroup, pageGroupsOf, readStoredRows } from './page-groups.ts'

/** What will not render in a site. */
export interface SiteCheck {
  readonly findings: readonly SiteFinding[]
  /** The Fluid files that its pages use. Their syntax is left to the caller, who has `fluid` for it. */
  readonly templates: ReadonlySet<string>
  readonly fluid: Fluid
  /** The TypoScript files that it reads. */
  readonly typoScriptFiles: ReadonlySet<string>
  readonly extensions: SiteEnvironment['extensions']
}

/** How the site's warnings and errors name their place. */
const PLACED = /^(sys_template:\d+|[^:\n]+?\.(?:ya?ml|txt))(?::(\d+))?: (.*)/s

/** Reads the sites as `createSite` would, and renders nothing. It asks the database only if that `hasRecords`. */
export async function checkSite(
  pagewright: Pagewright,
  given: SiteOptions,
  { hasRecords }: { hasRecords: boolean },
): Promise<SiteCheck> {
  const findings: SiteFinding[] = []
  const note = (text: string, isWarning: boolean, details: Readonly<Record<string, unknown>> = {}): void => {
    const [, file = details.file ?? '.', line = details.line, message = text] = PLACED.exec(text) ?? []
    findings.push({ file: String(file), line: Number(line) || undefined, message, isWarning })
  }
  const logger = { warn: (text: string) => note(text, true), error: (text: string) => note(text, false) }
  const options: SiteOptions = { ...given, logger, mode: 'development' }
  const settings = checkSiteOptions(options)
  const home = createHome(pagewright, options, createRegistries(options))
  const templates = new UsedTemplates(home.fluid.survey())
  const typoScriptFiles = new Set<string>()
  const rows = hasRecords ? await readStoredRows(home.database) : undefined
  const attempt = <Result>(work: () => Result): Result | undefined => {
    try {
      return work()
    } catch (error) {
      if (!(error instanceof PagewrightError)) throw error
      note(error.message, false, error.details)
      return undefined
    }
  }

  const definitions = attempt(() => readProject(home, options, settings))?.sites ?? []
  for (const [index, site] of createEnvironments(home, definitions).entries()) {
    const definition = definitions[index] as ProjectSite
    const own = new Findings()
    checkConfiguration({ site, findings: own, templates })
    findings.push(...own.list())
    const groups = rows && pageGroupsOf(site, rows)
    if (groups?.length === 0) {
      const message = `The database has no page ${site.rootPageId}, which is the site's rootPageId.`
      findings.push({ file: mainFileOf(definition), message, isWarning: true })
    }
    const check = { site, definition, templates, typoScriptFiles }
    for (const group of groups?.length ? groups : [{ records: [], content: new Map() }]) {
      findings.push(...(attempt(() => checkGroup(check, group)) ?? []))
    }
  }
  return {
    findings,
    templates: templates.files,
    typoScriptFiles,
    fluid: home.fluid,
    extensions: home.extensions,
  }
}

interface GroupContext {
  readonly site: SiteEnvironment
  readonly definition: ProjectSite
  readonly templates: UsedTemplates
  readonly typoScriptFiles: Set<string>
}

function checkGroup(context: GroupContext, { records, layouts, content }: PageGroup): SiteFinding[] {
  const { site, definition, templates } = context
  const [setup, constants] = (['setup', 'constants'] as const).map((kind) =>
    new TypoScriptSources(kind, site, definition, new SourceFiles()).list(records),
  )
  const survey = surveyTypoScript({ setup, constants, root: site.root, extensions: site.extensions })
  for (const file of survey.files) context.typoScriptFiles.add(file)

  const findings = new Findings()
  let pages = 0
  const check = (tree: typeof survey.everything): void => {
    const walk = new SetupCheck({
      site,
      options: definition.options,
      findings,
      templates,
      setup: tree,
      layouts,
    })
    pages += walk.run()
    checkProviders(site, tree, findings)
    if (walk.rendersContent) checkContent(tree, content.values(), findings)
  }
  for (const tree of survey.setups()) check(tree)
  findings.isMuted = true
  check(survey.everything)

  const advice =
    site.configuration && !layouts
      ? 'If it is in a sys_template record, name the database.'
      : 'Start with "page = PAGE".'
  const noPage = {
    file: mainFileOf(definition),
    message: `The setup has no PAGE object. ${advice}`,
    isWarning: true,
  }
  return [
    ...survey.problems,
    ...survey.slips
      .filter(({ message }) => !survey.problems.some((problem) => problem.message === message))
      .map((slip) => ({ ...slip, isWarning: true })),
    ...findings.list(),
    ...(pages === 0 && site.configuration ? [noPage] : []),
  ]
}

function mainFileOf({ configuration }: ProjectSite): string {
  return configuration ? join(configuration.folder, 'config.yaml') : 'setup'
}
