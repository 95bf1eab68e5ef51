import type { SiteEnvironment, SiteLanguage, SiteRequest } from '../../contract/index.ts'
import type { Setting } from './setting.ts'

/** What a word in a path stands for. */
export interface Meaning {
  readonly value: string
  /** A link would spell it otherwise, and there may be no end to such spellings. */
  readonly isLoose?: boolean
}

/** Turns an argument's value into a word of the path, and back. It is made for one language. */
export interface Mapper {
  /** All that it knows, where that is fixed. */
  readonly words?: readonly string[]
  toWord(value: string, request: SiteRequest): Promise<string | undefined> | string | undefined
  toValue(word: string, request: SiteRequest): Promise<Meaning | undefined> | Meaning | undefined
}

/** What an aspect is made for. */
export interface AspectContext {
  readonly site: SiteEnvironment
  readonly language: SiteLanguage
  /** Warns that the aspect has something unknown, and is skipped. */
  skip(unknown: string, hint: string): undefined
}

/** Reads one type of aspect. It gives a mapper, or the text that replaces the variable. */
export type AspectReader = (setting: Setting, context: AspectContext) => Mapper | string | undefined
