import { hash } from 'node:crypto'
import type { Column, Schema, Table } from '../../../database/index.ts'
import { linkTargets } from '../link-targets.ts'
import { type Row, workspaceOf } from '../reference.ts'
import type { Entry } from './entry.ts'

const LINK_TAG = /<a\s[^<>]*>/gi
const HREF = /\shref\s*=\s*(?:"([^"]*)"|'([^']*)')/i
const ADDRESS = /(?<![\w.+-])[\w.+-]+@[\w-]+(?:\.[\w-]+)+/g
const LONGEST_STRING = 1024

type Found = Pick<Entry, 'ref_table' | 'ref_uid' | 'softref_key'> & Row

export function hasSoftReferences(column: Column): boolean {
  if (column.type === 'text') return Boolean(column.softref || column.richtext)
  return column.type === 'link' || (column.type === 'input' && column.softref === true)
}

/** The links and e-mail addresses in a record. What is no record has the table `_STRING`. */
export function softReferencesOf(schema: Schema, table: Table, row: Row): Entry[] {
  return [...table.columns].flatMap(([field, column]) => {
    const value = hasSoftReferences(column) ? String(row[field] ?? '') : ''
    if (value === '') return []
    const found =
      column.type === 'link'
        ? inLink(schema, value, 'typolink', `${hash('md5', `${table.name}:${row.uid}:${field}`)}:0`)
        : inText(schema, value)
    const source = {
      tablename: table.name,
      recuid: Number(row.uid),
      field,
      sorting: 0,
      workspace: workspaceOf(row),
    }
    return found.map((target) => ({ ...source, ...target }))
  })
}

/** An id is the place of its match among the pieces of the text. */
function inText(schema: Schema, text: string): Found[] {
  const links = (text.match(LINK_TAG) ?? []).flatMap((tag, index) => {
    const [, double, single] = HREF.exec(tag) ?? []
    return inLink(schema, double ?? single ?? '', 'typolink_tag', String(2 * index + 1))
  })
  const addresses = [...new Set(text.match(ADDRESS))].map((address, index) => ({
    softref_key: 'email',
    softref_id: String(3 * index + 2),
    ...asString(address),
  }))
  return [...links, ...addresses]
}

function inLink(schema: Schema, link: string, softref_key: string, id: string): Found[] {
  const [, address] = /^(?:mailto|tel):([^\s?]+)/i.exec(link) ?? []
  if (address) return [{ softref_key, softref_id: id, ...asString(address) }]
  return linkTargets(link, schema).map(({ table, uid }, index) => ({
    softref_key,
    softref_id: index === 0 ? id : `${id}:c`,
    ref_table: table,
    ref_uid: uid,
  }))
}

function asString(text: string): { ref_table: string; ref_uid: number; ref_string: string } {
  return { ref_table: '_STRING', ref_uid: 0, ref_string: text.slice(0, LONGEST_STRING) }
}
