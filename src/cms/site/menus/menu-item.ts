import type { Config, ContentObjectRenderer, Row, SiteLanguage } from '../contract/index.ts'

/** A page that a menu may show. */
export interface MenuEntry {
  readonly page: Row
  /** In a language menu: the language to link to. */
  readonly language?: SiteLanguage
  /** An item state that overrides the usual ones. */
  readonly state?: string
}

/** An entry at its place in a menu. */
export interface MenuItem extends MenuEntry {
  readonly isSpacer: boolean
  readonly isActive: boolean
  readonly isCurrent: boolean
  hasSubpages: boolean
  children: MenuItem[]
}

/** What a `special` menu works with. */
export interface SpecialContext {
  readonly cObj: ContentObjectRenderer
  /** The properties below `special`. */
  readonly conf: Config
  /** Whether a page belongs in this menu. */
  readonly isListed: (page: Row) => boolean
}

/** Chooses the first level of a menu. */
export type SpecialMenu = (context: SpecialContext) => Promise<MenuEntry[]>
