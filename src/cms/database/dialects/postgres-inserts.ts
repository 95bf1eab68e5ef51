/** A connection keeps no more than this, so that the server's memory has a bound. */
const MOST_NAMES = 100
/** How DataHandler inserts one record. */
const INSERTS_A_RECORD = /^insert into "[^(]*\([^(]*\([^(]*\) returning "uid"$/

/**
 * Names the inserts of one connection, so that PostgreSQL parses and plans each once. Other statements stay unnamed: a
 * plan that was made for an empty table would be kept all through an import.
 */
export class PreparedInserts {
  readonly #names = new Map<string, string>()
  #count = 0

  nameOf(sql: string): string | undefined {
    const known = this.#names.get(sql)
    if (known !== undefined || this.#count === MOST_NAMES || !INSERTS_A_RECORD.test(sql)) return known
    const name = `pagewright_${++this.#count}`
    this.#names.set(sql, name)
    return name
  }

  /** After a failure: a migration may have changed the type of a column, which a prepared statement keeps. */
  forget(sql: string): void {
    this.#names.delete(sql)
  }
}
