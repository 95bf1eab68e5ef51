/** Every row of every table, the deleted and hidden ones too, in the order of their writing. */
export async function readTables(database) {
  const tables = {}
  for (const name of database.schema.tables.keys()) {
    const statement = await database
      .getConnectionForTable(name)
      .executeQuery(`SELECT * FROM {#${name}} ORDER BY rowid`)
    tables[name] = statement.fetchAllAssociative()
  }
  return tables
}
