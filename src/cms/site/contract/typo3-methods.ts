import type { Config, Row } from './config-and-row.ts'

/** Query parameters: `&a=1`, or `{ a: 1, b: { c: 2 } }`. */
export type UrlParameters = string | Readonly<Record<string, unknown>>

/** The methods of `cObj` that have the names and the parameter order of TYPO3's, for code that is ported from PHP. */
export interface Typo3Methods {
  /** Gives this renderer another record. `child` makes a new renderer, and leaves this one alone. */
  start(data: Row, table?: string): void
  getCurrentTable(): string
  getTable(): string
  getCurrentVal(): string | undefined
  setCurrentVal(value: string): void
  /** The first field of `nav_title // title` that is not blank. */
  getFieldVal(field: string): Promise<string>
  getData(expression: string, data?: Row): Promise<string>
  /** The visible records that the properties of a `select` find. */
  getRecords(table: string, select: Config): Promise<Row[]>
  cObjGetSingle(name: string | undefined, conf?: Config): Promise<string>
  cObjGet(conf: Config | undefined): Promise<string>
  stdWrapValue(key: string, conf: Config | undefined, fallback?: string): Promise<string>
  wrap(content: string, wrap: string, splitChar?: string): string
  noTrimWrap(content: string, wrap: string, splitChar?: string): string
  dataWrap(content: string, wrap: string): Promise<string>
  insertData(text: string): Promise<string>
  /** `mode` is a value of the stdWrap property `case`. */
  caseshift(text: string, mode: string): string
  /** As `caseshift`, but tags stay as they are. */
  HTMLcaseshift(html: string, mode: string): string
  /** `options` is a value of the stdWrap property, such as `20|…|1`. */
  crop(text: string, options: string): Promise<string>
  cropHTML(html: string, options: string): Promise<string>
  /** `reference` is a path such as `< lib.parseFunc_RTE`. */
  parseFunc(html: string, conf: Config | null | undefined, reference?: string): Promise<string>
  /** `conf` has the properties of `typolink`. A dead link leaves the text. */
  typoLink(html: string, conf: Config): Promise<string>
  /** A dead link gives `''`. */
  createUrl(conf: Config): Promise<string>
  typoLink_URL(conf: Config): Promise<string>
  getTypoLink(
    html: string,
    parameter: string | number,
    parameters?: UrlParameters,
    target?: string,
  ): Promise<string>
  getTypoLink_URL(parameter: string | number, parameters?: UrlParameters): Promise<string>
}
