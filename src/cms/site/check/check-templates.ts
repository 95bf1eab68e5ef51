import { join } from 'node:path'
import { isFile, readText } from '../../../base/text/index.ts'
import type {
  FluidSurvey,
  LookupOptions,
  SurveyedCall,
  TemplateOutline,
} from '../../../languages/fluid/index.ts'
import {
  childrenOf,
  keysOf,
  numericKeysOf,
  positionOf,
  valueOf,
} from '../../../languages/typoscript/index.ts'
import type { Config, SiteEnvironment } from '../contract/index.ts'
import { locateTemplatePath, withFoldersBeside } from '../fluid-template/index.ts'
import type { Findings, Place } from './findings.ts'
import { plainValue, resultsOf, type WrittenValue, writtenValues } from './written-values.ts'

const KINDS = ['template', 'layout', 'partial'] as const
type Kind = (typeof KINDS)[number]

/** The templates that a site uses, each read once. */
export class UsedTemplates {
  readonly survey: FluidSurvey
  readonly files = new Set<string>()
  readonly #outlines = new Map<string, TemplateOutline>()

  constructor(survey: FluidSurvey) {
    this.survey = survey
  }

  outlineOf(file: string): TemplateOutline {
    const outline = this.#outlines.get(file) ?? this.survey.outline(readText(file))
    this.#outlines.set(file, outline)
    return outline
  }
}

export interface ViewContext {
  readonly site: SiteEnvironment
  readonly findings: Findings
  readonly templates: UsedTemplates
  /** Is told of each `f:cObject`, with `*` for the parts of its path that come from variables. */
  onObjectPath(path: string, place: Place): void
}

/** Follows one FLUIDTEMPLATE or PAGEVIEW to its templates, and those to their layouts and partials. */
export class ViewCheck {
  readonly #context: ViewContext
  readonly #conf: Config
  readonly #place: Place | undefined
  readonly #followed = new Set<string>()
  #lookup: LookupOptions = {}
  /** Whether all folders are known. If not, a template that is not found may be in another. */
  #isCertain = true

  constructor(context: ViewContext, conf: Config, place: Place | undefined) {
    this.#context = context
    this.#conf = conf
    this.#place = place
  }

  fluidTemplate(): void {
    const conf = this.#conf
    const [templateRootPaths, layoutRootPaths, partialRootPaths] = KINDS.map((kind) => {
      const list = childrenOf(conf, `${kind}RootPaths`)
      const values = keysOf(list).map((key) => [key, writtenValues(list, key)] as const)
      const byKey = new Map([['0', writtenValues(conf, `${kind}RootPath`)], ...values])
      const sorted = [...byKey].sort(([a], [b]) => Number(a) - Number(b) || 0)
      const folders = this.#folders(sorted.flatMap(([, paths]) => paths))
      return folders.length > 0 ? folders : undefined
    })
    const format = plainValue(conf, 'format')
    this.#isCertain &&= format !== undefined
    this.#lookup = { templateRootPaths, layoutRootPaths, partialRootPaths, format: format || undefined }

    const names = writtenValues(conf, 'templateName')
    const files = writtenValues(conf, 'file')
    const hasText = Boolean(valueOf(conf, 'template'))
    const { findings } = this.#context
    const message = 'This FLUIDTEMPLATE has no template. Set templateName, template or file.'
    // What nothing renders may be a base that others complete.
    const isComplete = findings.isUnused || hasText || names.length + files.length > 0
    findings.judge(this.#place, 'template', isComplete ? undefined : { message })
    if (names.length > 0 && (templateRootPaths || (!hasText && files.length === 0 && !findings.isUnused))) {
      for (const { text, place } of names) this.#followName('template', text ?? '*', place, false)
    } else if (hasText) this.#followTemplateObject()
    else for (const file of files) this.#followPath(file, true)
  }

  /** `layouts` are the backend layouts that pages have, each with one such page. */
  pageView(layouts: ReadonlyMap<string, number> | undefined): void {
    const list = childrenOf(this.#conf, 'paths')
    const written = numericKeysOf(list).flatMap((key) => writtenValues(list, key))
    const paths = this.#folders(written)
    const [templateRootPaths, layoutRootPaths, partialRootPaths] = ['Pages', 'Layouts', 'Partials'].map(
      (name) => paths.map((path) => join(path, name)),
    )
    this.#lookup = { templateRootPaths, layoutRootPaths, partialRootPaths }
    const { findings, templates } = this.#context
    const names = templates.survey.searchPath('template', this.#lookup).names()
    const message = 'This PAGEVIEW has no templates. Set paths.10 to the folder that holds Pages/.'
    const isEmpty = names.length === 0 && this.#isCertain && !findings.isUnused
    findings.judge(this.#place, 'template', isEmpty ? { message } : undefined)
    for (const name of names) this.#followName('template', name, this.#place, false)
    if (names.length === 0 || !this.#isCertain) return
    for (const [layout, page] of layouts ?? []) {
      const name = layout.replace(/^./, (letter) => letter.toUpperCase())
      const advice = `Page ${page} has the backend layout "${layout}", but there is no Pages/${name}.html. Add it to one of the paths.`
      const isThere = names.includes(name)
      findings.judge(this.#place, `layout ${name}`, isThere ? undefined : { message: advice })
    }
  }

  #folders(paths: readonly WrittenValue[]): string[] {
    const folders = paths.flatMap((path) => this.#locate(path) ?? [])
    this.#isCertain &&= folders.length === paths.length
    return folders
  }

  #locate({ text, place }: WrittenValue): string | undefined {
    const { site, findings } = this.#context
    return text && findings.attempt(place, `path ${text}`, () => locateTemplatePath(site, text, ''))
  }

  #followTemplateObject(): void {
    const conf = this.#conf
    if (valueOf(conf, 'template') === 'FILE') {
      for (const file of writtenValues(childrenOf(conf, 'template'), 'file')) this.#followPath(file, false)
      return
    }
    const { site, findings, templates } = this.#context
    for (const { text, place = positionOf(conf, 'template') } of resultsOf(conf, 'template')) {
      if (text === undefined || place === undefined) continue
      const { calls, unknown } = templates.survey.outline(text)
      for (const { message } of unknown) findings.judge(place, message, { message })
      if (unknown.length === 0) findings.attempt(place, 'syntax', () => site.fluid.compile(text))
      this.#followCalls(calls, () => place, false)
    }
  }

  #followPath(path: WrittenValue, hasFoldersBeside: boolean): void {
    const { site, findings } = this.#context
    const file = this.#locate(path)
    if (file === undefined) return
    const message = `The template ${path.text} does not exist. Check the path.`
    findings.judge(path.place, `file ${path.text}`, isFile(file) ? undefined : { message })
    if (!isFile(file)) return
    const lookup = this.#lookup
    if (hasFoldersBeside) this.#lookup = withFoldersBeside(file, lookup, site)
    this.#followFile(file, false)
    this.#lookup = lookup
  }

  /** A name with `*` stands for all that fit it. Which of them are used `isGuess`. */
  #followName(
    kind: Kind,
    name: string,
    place: Place | undefined,
    isGuess: boolean,
    isOptional = false,
  ): void {
    const { findings, templates } = this.#context
    const path = findings.attempt(this.#place, 'lookup', () =>
      templates.survey.searchPath(kind, this.#lookup),
    )
    if (path === undefined) return
    if (name.includes('*')) {
      if (name === '*' && kind !== 'template') return
      const pattern = new RegExp(`^${name.replace(/[^\w*/]/g, '.').replace(/\*+/g, '.*')}$`, 'i')
      const fitting = path.names().filter((one) => pattern.test(one))
      for (const one of fitting) this.#followName(kind, one, undefined, true)
      return
    }
    // Another object may find the same name, in folders of its own.
    const subject = `${kind} ${name} ${JSON.stringify(this.#place)}`
    const where = isOptional || !this.#isCertain ? undefined : place
    const file = findings.attempt(where, subject, () => path.fileOf(name), { isWarning: isGuess })
    if (file !== undefined) this.#followFile(file, isGuess)
  }

  #followFile(file: string, isGuess: boolean): void {
    const { findings, templates } = this.#context
    if (this.#followed.has(`${isGuess} ${file}`)) return
    this.#followed.add(`${isGuess} ${file}`)
    if (!findings.isUnused && !findings.isMuted) templates.files.add(file)
    this.#followCalls(templates.outlineOf(file).calls, (line) => ({ file, line }), isGuess)
  }

  #followCalls(calls: readonly SurveyedCall[], placeOf: (line: number) => Place, isGuess: boolean): void {
    const layout = calls.find(({ name }) => name === 'f:layout')
    const layoutName = layout && (layout.arguments.get('name') ?? 'Default')
    if (layout && layoutName) this.#followName('layout', layoutName, placeOf(layout.line), isGuess)
    for (const { name, line, arguments: given, isInSection, file } of calls) {
      // With a layout, only the sections are rendered.
      if (layoutName && layoutName !== '*' && !isInSection) continue
      if (file !== undefined) this.#followFile(file, isGuess)
      const partial = name === 'f:render' && given.get('partial')
      const isOptional = !/^(?:0|false|)$/i.test(given.get('optional') ?? '')
      if (partial) this.#followName('partial', partial, placeOf(line), isGuess, isOptional)
      const path = name === 'f:cObject' && given.get('typoscriptObjectPath')
      if (path) this.#context.onObjectPath(path, placeOf(line))
    }
  }
}
