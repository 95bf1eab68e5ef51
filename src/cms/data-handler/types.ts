import type { Logger } from '../../base/errors/index.ts'
import type { EventDispatcher } from '../../events/index.ts'

/** Values by field name. */
export type Fields = Record<string, unknown>

/** A stored record. In a workspace, `uid` is the live record's, and `_ORIG_uid` that of the row holding the draft. */
export type StoredRecord = Fields & { uid: number; pid: number; _ORIG_uid?: number }

/** Fields by table and uid. An id that starts with `NEW` creates a record. */
export type DataMap = Readonly<Record<string, Readonly<Record<number | string, Readonly<Fields>>>>>

/** A page's uid for the top of that page, a record's negated uid for the place after it, or either as a NEW id. */
export type Target = number | string

/** A target, alone or with fields to set on the record once it is there. */
export type Paste = Target | { readonly action?: 'paste'; readonly target: Target; readonly update?: Fields }

/** What to do with one record. */
export interface Commands {
  readonly move?: Paste
  readonly copy?: Paste
  readonly delete?: 1 | true
  readonly undelete?: 1 | true
  /** The id of the language. */
  readonly localize?: number
  /** The id of the language. The copy has no original. */
  readonly copyToLanguage?: number
  /** Gives the record's translation the children of `field` that it lacks: all with an `action`, or else `ids`. */
  readonly inlineLocalizeSynchronize?: {
    readonly field: string
    readonly language: number
    /** `synchronize` also deletes the translations of children that the original no longer has. */
    readonly action?: 'localize' | 'synchronize'
    readonly ids?: readonly number[]
  }
  readonly publish?: 1 | true
  readonly discard?: 1 | true
}

/** Commands by table and uid. */
export type CommandMap = Readonly<Record<string, Readonly<Record<number | string, Commands>>>>

/** Who writes. `uid` goes into the history. */
export type User =
  | { readonly admin: true; readonly uid?: number }
  | {
      readonly admin?: false
      readonly uid?: number
      /** The tables that the user may write. */
      readonly tables: readonly string[]
      /** The roots of the page trees in which the user may write. 0 stands for everywhere. */
      readonly pages: readonly number[]
      /** The workspaces in which the user may write; 0 is live, and is needed to publish. Default: all. */
      readonly workspaces?: readonly number[]
    }

/** A language that records can be translated into. */
export interface Language {
  readonly languageId: number
  readonly title: string
}

/** Who writes, in which workspace, and what is told of the changes. */
export interface DataHandlerOptions {
  readonly user: User
  /** The draft workspace to write in. Default: 0, live. */
  readonly workspace?: number | undefined
  /** Usually `pw.cache`. */
  readonly cache?: { flushByTags(tags: readonly string[]): Promise<void> } | undefined
  /** Usually `pw.events`. */
  readonly events?: EventDispatcher | undefined
  /** The languages that `localize` accepts. Without a list it accepts any, and names it by its number. */
  readonly languages?: readonly Language[] | undefined
  /** The time, in seconds since 1970. Default: the database's clock. */
  readonly now?: (() => number) | undefined
  /** Hears of a failed cache flush. Default: `console`. */
  readonly logger?: Logger | undefined
}
