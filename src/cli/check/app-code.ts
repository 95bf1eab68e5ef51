import { readText } from '../../base/text/index.ts'

const CODE = /\.[cm]?[jt]sx?$/
/** The options of `createSite` that change which TypoScript and templates a site has. */
const SITE_OPTIONS = /\b(?:setup|constants|settings|extensions|defaultContent|fluid)\s*[:,}]/

/** The text of an app's code. The check cannot run it, so where no config says otherwise it goes by what is written there. */
export class AppCode {
  readonly #texts: readonly string[]

  constructor(files: readonly string[], ending = CODE) {
    this.#texts = files.filter((file) => ending.test(file)).map(readText)
  }

  /** Whether the name stands there as a whole. A PHP class name has its backslashes doubled in a string. */
  mentions(name: string): boolean {
    const pattern = new RegExp(`(?<!\\w)${name.replace(/\W/g, '\\$&').replaceAll('\\\\', '\\\\+')}(?!\\w)`)
    return this.#texts.some((text) => pattern.test(text))
  }

  changesSite(): boolean {
    return this.#texts.some((text) => text.includes('createSite(') && SITE_OPTIONS.test(text))
  }
}
