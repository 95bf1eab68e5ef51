import { didYouMean } from '../../../base/errors/index.ts'
import { commaList } from '../../../languages/php/index.ts'
import {
  branchOf,
  childrenOf,
  endOfPath,
  keysOf,
  numericKeysOf,
  positionOf,
  valueOf,
  withoutKeys,
} from '../../../languages/typoscript/index.ts'
import type { Config } from '../contract/index.ts'
import { BUILT_IN } from '../setup/built-in.ts'
import type { SiteOptions } from '../setup/index.ts'
import { ColumnCheck } from './check-columns.ts'
import { ViewCheck, type ViewContext } from './check-templates.ts'
import type { Place } from './findings.ts'
import { faultOfName } from './names.ts'
import { References, type Target } from './references.ts'
import { CASE_PROPERTIES, plainValue } from './written-values.ts'

const OBJECT_KEYS = [
  'cObject',
  'preCObject',
  'postCObject',
  'prepend',
  'append',
  'renderObj',
  'bodyTagCObject',
]
const FUNCTION_KEYS = [
  'userFunc',
  'preUserFunc',
  'postUserFunc',
  'postUserFuncInt',
  'nonTypoTagUserFunc',
  'itemArrayProcFunc',
  'IProcFunc',
]
const PAGE_SLOTS = ['headerData', 'footerData', 'cssInline', 'jsInline', 'jsFooterInline']
/** The keys below these are names that the author has chosen. */
const LISTS_OF_NAMES = ['meta', 'markers', 'attributes', 'tags', 'externalBlocks', 'fixAttrib']

/** The table of the current record, where it is known. */
type Current = string | undefined

export interface SetupContext extends Omit<ViewContext, 'onObjectPath'> {
  readonly options: SiteOptions
  readonly setup: Config
  /** The backend layouts that pages have, each with one such page. */
  readonly layouts: ReadonlyMap<string, number> | undefined
}

/** Goes through all that a setup's pages can render, as the renderer would, but into every branch. */
export class SetupCheck {
  /** Whether a page renders records with `tt_content`. */
  rendersContent = false
  readonly #context: SetupContext
  readonly #columns: ColumnCheck
  readonly #visited = new Map<Config, Set<string>>()
  readonly #references: References

  constructor(context: SetupContext) {
    this.#context = context
    this.#references = new References(context.setup, context.findings)
    this.#columns = new ColumnCheck(context.site.database.schema, context.findings)
  }

  /** Gives the number of PAGE objects. */
  run(): number {
    const { setup, findings } = this.#context
    const pages = keysOf(setup).filter((key) => valueOf(setup, key) === 'PAGE')
    for (const conf of pages.map((key) => childrenOf(setup, key))) {
      for (const list of [conf, ...PAGE_SLOTS.map((slot) => childrenOf(conf, slot))]) {
        this.#objects(list, numericKeysOf(list), 'pages')
      }
      this.#properties(withoutKeys(conf, ...numericKeysOf(conf), ...PAGE_SLOTS, 'config'), 'pages')
    }
    this.rendersContent ||= this.#references.followed.has('tt_content')
    // A template or a function may still ask for these by a path that is put together.
    findings.isUnused = true
    this.#object(setup, 'tt_content', 'tt_content')
    this.#library(childrenOf(setup, 'lib'))
    findings.isUnused = false
    return pages.length
  }

  #library(list: Config): void {
    for (const key of keysOf(list)) {
      const value = valueOf(list, key)
      if (value === undefined) this.#library(childrenOf(list, key))
      else if (/^(?:<|[A-Z][A-Z_]{2,}$)/.test(value) && branchOf(list, key))
        this.#object(list, key, undefined)
    }
  }

  #objects(list: Config, keys: readonly string[], table: Current): void {
    for (const key of keys) this.#object(list, key, table)
  }

  #object(parent: Config, key: string, table: Current, fallback = ''): void {
    const { site, findings } = this.#context
    const written = { name: valueOf(parent, key) || fallback, conf: childrenOf(parent, key) }
    this.#references.follow(written, positionOf(parent, key), ({ name, conf }, place) => {
      if (written.name !== '') {
        const message = `The target of "${written.name}" has properties, but no type such as TEXT. Give it one.`
        findings.judge(positionOf(parent, key), 'type', name === '' ? { message } : undefined)
      }
      if (name === '') return
      findings.judge(place, `object ${name}`, faultOfName(site, 'contentObjects', name))
      // What an app's own object makes of its properties is not known.
      const isBuiltIn = site.registries.contentObjects.get(name) === BUILT_IN.contentObjects[name]
      if (!isBuiltIn || !site.registries.contentObjects.has(name) || !this.#isNew(written, table)) return
      this.#properties(
        withoutKeys(conf, ...this.#ownProperties({ name, conf }, positionOf(parent, key), table)),
        table,
      )
    })
  }

  /** Checks what only this type of object has, and gives those keys. */
  #ownProperties({ name, conf }: Target, place: Place | undefined, table: Current): readonly string[] {
    switch (name) {
      case 'COA':
      case 'COA_INT':
        this.#objects(conf, numericKeysOf(conf), table)
        return numericKeysOf(conf)
      case 'CASE': {
        const cases = keysOf(conf).filter((key) => !CASE_PROPERTIES.includes(key))
        this.#objects(conf, cases, table)
        return cases
      }
      case 'USER':
      case 'USER_INT':
        return keysOf(conf).filter((key) => !['userFunc', 'stdWrap'].includes(key))
      case 'LOAD_REGISTER':
        for (const key of keysOf(conf)) this.#properties(childrenOf(conf, key), table)
        return keysOf(conf)
      case 'FLUIDTEMPLATE':
      case 'PAGEVIEW':
        return this.#view({ name, conf }, place, table)
      case 'CONTENT':
        return this.#content(conf)
      case 'RECORDS':
        return this.#records(conf)
      case 'HMENU':
        return this.#menu(conf)
      default:
        return []
    }
  }

  #view({ name, conf }: Target, place: Place | undefined, table: Current): string[] {
    const onObjectPath = (path: string, at: Place): void => this.#objectAt(path, at)
    const view = new ViewCheck({ ...this.#context, onObjectPath }, conf, place)
    if (name === 'PAGEVIEW') view.pageView(this.#context.layouts)
    else view.fluidTemplate()
    const variables = childrenOf(conf, 'variables')
    this.#objects(variables, keysOf(variables), table)
    this.#object(conf, 'template', table)
    this.#processors(conf, table)
    return ['variables', 'template', 'settings', 'dataProcessing']
  }

  #objectAt(path: string, place: Place): void {
    const { setup, findings } = this.#context
    // A template that renders `{record.mainType}` or `tt_content.{type}` renders content.
    const known = /^(?:\*|tt_content\..*\*.*)$/.test(path) ? 'tt_content' : path
    if (known.includes('*')) return
    const { parent, key } = endOfPath(setup, known)
    const advice = didYouMean(key, keysOf(parent)) || ' Define it in the setup.'
    const fault = valueOf(parent, key)
      ? undefined
      : { message: `There is no content object at "${path}".${advice}` }
    findings.judge(place, `path ${path}`, fault)
    const isContent = parent === setup && key === 'tt_content'
    this.rendersContent ||= isContent && !findings.isUnused
    this.#object(parent, key, isContent ? 'tt_content' : undefined)
  }

  #content(conf: Config): string[] {
    const name = plainValue(conf, 'table')
    const table = this.#columns.select(conf, childrenOf(conf, 'select'))
    this.#rowObject(conf, 'renderObj', name, table)
    return ['renderObj']
  }

  #records(conf: Config): string[] {
    for (const name of commaList(plainValue(conf, 'tables') ?? '')) {
      this.#columns.table(name, positionOf(conf, 'tables'))
      this.#rowObject(branchOf(conf, 'conf') ?? conf, name, name, name)
    }
    return ['conf']
  }

  /** Without an object of its own, a row is rendered by the top-level object that is named as its table. */
  #rowObject(parent: Config, key: string, name: Current, table: Current): void {
    const isKnown = this.#context.site.database.schema.tables.has(name ?? '')
    this.#object(parent, key, table, isKnown ? `< ${name}` : '')
  }

  #menu(conf: Config): string[] {
    const levels = keysOf(conf).filter((key) => /^\d+[a-z]*$/i.test(key) && valueOf(conf, key))
    for (const key of levels) {
      const type = String(valueOf(conf, key))
      const fault = /^TMENU$/i.test(type)
        ? undefined
        : { message: `A level of an HMENU must be a TMENU, not "${type}".` }
      this.#context.findings.judge(positionOf(conf, key), `level ${type}`, fault)
      this.#properties(
        childrenOf(conf, key),
        valueOf(conf, 'special') === 'userfunction' ? undefined : 'pages',
      )
    }
    return levels
  }

  #processors(owner: Config, table: Current): void {
    const { site, options, findings } = this.#context
    this.#references.followKey(owner, 'dataProcessing', ({ conf: list }) => {
      for (const key of numericKeysOf(list)) {
        this.#references.followKey(list, key, ({ name: written, conf }, place) => {
          const name = written.replace(/^\\/, '')
          if (name === '') return
          findings.judge(place, `processor ${name}`, faultOfName(site, 'dataProcessors', name))
          const processor = site.registries.dataProcessors.get(name)
          if (processor === undefined || options.dataProcessors?.[name] !== undefined) return
          const isQuery = processor() === BUILT_IN.dataProcessors['database-query']
          this.#columns.field(conf, 'fieldName', table)
          this.#processors(conf, isQuery ? this.#columns.select(conf, conf) : undefined)
          // A menu's properties are worked out for each of its pages.
          this.#properties(withoutKeys(conf, 'dataProcessing'), /menu/i.test(name) ? undefined : table)
        })
      }
    })
  }

  /** Any level of properties. Most have stdWrap, and its keys mean the same wherever they stand. */
  #properties(conf: Config, table: Current): void {
    const { site, options, findings } = this.#context
    for (const key of keysOf(conf)) {
      const children = childrenOf(conf, key)
      if (OBJECT_KEYS.includes(key)) this.#object(conf, key, table)
      else if (FUNCTION_KEYS.includes(key)) {
        const name = valueOf(conf, key)?.trim()
        if (name)
          findings.judge(positionOf(conf, key), `function ${name}`, faultOfName(site, 'userFunctions', name))
      } else if (key === 'parseFunc') this.#parseFunc(conf)
      else if (LISTS_OF_NAMES.includes(key)) {
        for (const name of keysOf(children)) this.#properties(childrenOf(children, name), table)
      } else if (options.stdWrap?.[key] === undefined) {
        if (key === 'field') this.#columns.field(conf, key, table)
        if (key === 'data') this.#columns.data(conf, table)
        if (key === 'numRows') this.#columns.select(children, childrenOf(children, 'select'))
        if (key === 'references' && plainValue(children, 'table') !== undefined) {
          this.#columns.field(children, 'fieldName', valueOf(children, 'table') || table)
        }
        this.#properties(children, table)
      }
    }
  }

  #parseFunc(level: Config): void {
    const written = { name: valueOf(level, 'parseFunc') ?? '', conf: childrenOf(level, 'parseFunc') }
    this.#references.followKey(level, 'parseFunc', ({ conf }) => {
      if (!this.#isNew(written, undefined)) return
      const tags = childrenOf(conf, 'tags')
      this.#objects(tags, keysOf(tags), undefined)
      this.#properties(withoutKeys(conf, 'tags'), undefined)
    })
  }

  #isNew({ name, conf }: Target, table: Current): boolean {
    const seen = this.#visited.get(conf) ?? new Set()
    const before = seen.size
    this.#visited.set(conf, seen.add(`${name} ${table}`))
    return seen.size > before
  }
}
