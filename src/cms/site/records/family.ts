import { recordCacheTag } from '../../data-handler/index.ts'
import type { Table } from '../../database/index.ts'
import type { Row } from '../contract/config-and-row.ts'
import type { SiteLanguage } from '../contract/site-language.ts'
import { timeColumns } from './visibility.ts'

// These are classes because a request keeps hundreds of them. Once V8 has seen the objects of a literal outlive a
// collection, it puts all later ones in the old heap, and with them the rows that they hold.

const NONE: readonly never[] = []

/** A record with its translations, be they visible or not. */
export class Family {
  readonly table: Table
  readonly row: Row
  readonly translations: readonly Row[]
  /** The record's cache tag. */
  readonly tag: string
  /** The start and end times that any of its rows has. */
  readonly times: readonly number[] = NONE
  /** The families that were loaded with it. */
  batch: Family[]

  constructor(table: Table, row: Row, translations: readonly Row[] | undefined, batch: Family[]) {
    this.table = table
    this.row = row
    this.translations = translations ?? NONE
    this.tag = recordCacheTag(table.name, Number(row.uid))
    this.batch = batch
    for (const column of timeColumns(table)) {
      for (const member of [row, ...this.translations]) {
        if (member[column]) this.times = [...this.times, Number(member[column])]
      }
    }
  }
}

/** A family as it was read in one language. */
export class FamilyInLanguage {
  readonly family: Family
  readonly language: SiteLanguage

  constructor(family: Family, language: SiteLanguage) {
    this.family = family
    this.language = language
  }
}
