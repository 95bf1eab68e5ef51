import { type Kysely, sql } from 'kysely'
import type { DialectName } from '../../dialects/dialect.ts'
import type { Column } from '../columns.ts'
import { EDITORS } from '../migration/editors.ts'
import type { Session } from '../migration/schema-editor.ts'
import type { Schema } from '../schema.ts'
import { type Catalogue, catalogueOf } from './catalogue.ts'
import { fitOwnSchema, fitTypo3Schema, isTypo3Database, type Relations } from './fit-schema.ts'

/** The tables whose rows name the table and column that they belong to. */
const RELATION_TABLES: Readonly<Record<string, Column>> = {
  sys_file_reference: { type: 'file' },
  sys_category_record_mm: { type: 'category' },
}

/** `schema` as far as the database has it, and in a database of TYPO3's with all else that is there. It only reads. */
export async function inspect<Tables>(
  kysely: Kysely<Tables>,
  dialect: DialectName,
  schema: Schema,
): Promise<Schema> {
  const session = kysely as Session
  const catalogue = catalogueOf(await EDITORS[dialect].readColumns(session))
  if (!isTypo3Database(schema, catalogue)) return fitOwnSchema(schema, catalogue)
  return fitTypo3Schema(schema, catalogue, await readRelations(session, catalogue))
}

/** It asks the catalogue, because a statement that fails would end an open transaction. */
export async function hasTable<Tables>(
  kysely: Kysely<Tables>,
  dialect: DialectName,
  table: string,
): Promise<boolean> {
  return (await EDITORS[dialect].readColumns(kysely as Session, table)).length > 0
}

async function readRelations(session: Session, catalogue: Catalogue): Promise<Relations> {
  const relations = new Map<string, Map<string, Column>>()
  for (const [table, column] of Object.entries(RELATION_TABLES)) {
    if (!catalogue.has(table)) continue
    const { rows } = await sql<{ tablenames: string; fieldname: string }>`
      select distinct tablenames, fieldname from ${sql.id(table)}`.execute(session)
    for (const { tablenames, fieldname } of rows) {
      relations.set(tablenames, (relations.get(tablenames) ?? new Map()).set(fieldname, column))
    }
  }
  return relations
}
