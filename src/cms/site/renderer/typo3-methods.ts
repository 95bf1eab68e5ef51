import { drive } from '../../../base/waiting/index.ts'
import { EMPTY_TREE, treeFrom } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer, Row, Typo3Methods, UrlParameters } from '../contract/index.ts'
import { buildLink, queryOf, resolveLink } from '../links/index.ts'
import { selectRecords } from '../query/index.ts'
import { changeCase, changeCaseInHtml, insertData, noTrimWrap, wrap } from '../std-wrap/index.ts'

type Self = ContentObjectRenderer

/**
 * The methods are described in `Typo3Methods`. Nothing in the site calls them, and they do not call each other: an
 * app's subclass may use any of these names for something else.
 */
export class WithTypo3Methods implements Typo3Methods {
  start(this: Self, data: Row, table = ''): void {
    this.data = data
    this.table = table
  }

  getCurrentTable(this: Self): string {
    return this.table
  }

  getTable(this: Self): string {
    return this.table
  }

  getCurrentVal(this: Self): string | undefined {
    return this.current
  }

  setCurrentVal(this: Self, value: string): void {
    this.current = value
  }

  getFieldVal(this: Self, field: string): Promise<string> {
    return this.stdWrap('', { field })
  }

  getData(this: Self, expression: string, data?: Row): Promise<string> {
    return this.getText(expression, data)
  }

  async getRecords(this: Self, table: string, select: Config): Promise<Row[]> {
    return selectRecords(this, table, asTree(select))
  }

  cObjGetSingle(this: Self, name: string | undefined, conf: Config = EMPTY_TREE): Promise<string> {
    return this.render(name, conf)
  }

  cObjGet(this: Self, conf: Config | undefined): Promise<string> {
    return this.renderAll(conf ?? EMPTY_TREE)
  }

  stdWrapValue(this: Self, key: string, conf: Config | undefined, fallback?: string): Promise<string> {
    return this.value(conf, key, fallback)
  }

  wrap(content: string, wrapping: string, splitChar?: string): string {
    return wrap(content, wrapping, splitChar)
  }

  noTrimWrap(content: string, wrapping: string, splitChar?: string): string {
    return noTrimWrap(content, wrapping, splitChar)
  }

  dataWrap(this: Self, content: string, dataWrap: string): Promise<string> {
    return this.stdWrap(content, { dataWrap })
  }

  async insertData(this: Self, text: string): Promise<string> {
    return insertData(text, this)
  }

  caseshift(text: string, mode: string): string {
    return changeCase(text, mode)
  }

  HTMLcaseshift(html: string, mode: string): string {
    return changeCaseInHtml(html, mode)
  }

  crop(this: Self, text: string, options: string): Promise<string> {
    return this.stdWrap(text, { crop: options })
  }

  cropHTML(this: Self, html: string, options: string): Promise<string> {
    return this.stdWrap(html, { cropHTML: options })
  }

  parseFunc(this: Self, html: string, conf: Config | null | undefined, reference = ''): Promise<string> {
    return this.stdWrap(html, { parseFunc: reference, 'parseFunc.': conf ?? EMPTY_TREE })
  }

  async typoLink(this: Self, html: string, conf: Config): Promise<string> {
    return buildLink(this, html, asTree(conf))
  }

  createUrl(this: Self, conf: Config): Promise<string> {
    return urlOf(this, conf)
  }

  typoLink_URL(this: Self, conf: Config): Promise<string> {
    return urlOf(this, conf)
  }

  async getTypoLink(
    this: Self,
    html: string,
    parameter: string | number,
    parameters: UrlParameters = '',
    target = '',
  ): Promise<string> {
    return buildLink(this, html, typolinkOf(parameter, parameters, target))
  }

  getTypoLink_URL(this: Self, parameter: string | number, parameters: UrlParameters = ''): Promise<string> {
    return urlOf(this, typolinkOf(parameter, parameters, ''))
  }
}

/** Code writes `{ parameter: 7 }`, where TypoScript has only text. */
function asTree(conf: Config): Config {
  return Object.values(conf).every((value) => typeof value === 'string' || typeof value === 'object')
    ? conf
    : treeFrom(conf)
}

async function urlOf(cObj: Self, conf: Config): Promise<string> {
  return (await drive(resolveLink(cObj, asTree(conf))))?.url ?? ''
}

function typolinkOf(parameter: string | number, parameters: UrlParameters, target: string): Config {
  return treeFrom({
    parameter: String(parameter),
    additionalParams: typeof parameters === 'string' ? parameters : queryOf(parameters, ''),
    ...(target && { target, extTarget: target, fileTarget: target }),
  })
}
