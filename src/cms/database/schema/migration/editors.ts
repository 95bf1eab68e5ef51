import { mysqlEditor } from './mysql-editor.ts'
import { postgresEditor } from './postgres-editor.ts'
import { sqliteEditor } from './sqlite-editor.ts'

export const EDITORS = { sqlite: sqliteEditor, postgres: postgresEditor, mysql: mysqlEditor }
