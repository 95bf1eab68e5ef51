import type { Work } from '../../../base/waiting/index.ts'
import type { Config, ContentObjectRenderer, Mount, Row, SiteLanguage } from '../contract/index.ts'
import type { RestrictedLinks } from '../routing/index.ts'

/** A page that a menu may show. */
export interface MenuEntry {
  readonly page: Row
  /** In a language menu: the language to link to. */
  readonly language?: SiteLanguage
  /** An item state that overrides the usual ones. */
  readonly state?: string
  /** The mount points that the page lies in. Absent where only its uid was named. */
  readonly mounts?: readonly Mount[] | undefined
  /** For a mount point: whose subpages it shows. */
  readonly below?: { readonly uid: number; readonly mounts: readonly Mount[] | undefined }
  /** For a shortcut: the page at its end. */
  readonly shortcutUid?: number
  /** In a section index: the anchor of a content element. */
  readonly section?: string
  /** What a user function gave in the place of the subpages. */
  readonly subMenu?: readonly MenuEntry[]
}

/** How one level of a menu is filled. */
export interface MenuLevel {
  /** Its `begin`, `minItems`, `maxItems` and `alternativeSortingField` override the menu's. */
  readonly conf: Config
  /** Opens all items, and not only the active one. */
  readonly expandAll: boolean
  readonly includeSpacer: boolean
  /** `hasSubpages` costs a query, so it is only set where somebody looks at it. */
  readonly tellsSubpages: boolean
  /** Present if the level shows the pages of other groups. */
  readonly restricted: RestrictedLinks | undefined
  /** For each of so many items, the level of its children. */
  levelsBelow(count: number): Work<(MenuLevel | undefined)[]>
}

/** Where an item leads. HMENU makes a typolink of it, and the processors a URL. */
export interface MenuLink {
  readonly uid: number
  readonly language: SiteLanguage | undefined
  readonly mounts?: readonly Mount[] | undefined
  readonly section?: string | undefined
  readonly parameters: string
  readonly linkAccessRestrictedPages?: boolean
  readonly ATagParams?: string
}

/** An entry at its place in a menu. */
export interface MenuItem extends MenuEntry {
  readonly level: MenuLevel
  readonly subLevel: MenuLevel | undefined
  readonly link: MenuLink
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
  /** The pages of other groups are wanted too. */
  readonly anyGroup: boolean
}

/** Chooses the first level of a menu. */
export type SpecialMenu = (context: SpecialContext) => Promise<MenuEntry[]>
