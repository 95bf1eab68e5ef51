import { date, toInt, toText } from '../../../languages/php/index.ts'
import type { Column } from '../../database/index.ts'
import type { ContentObjectRenderer } from '../contract/index.ts'
import { parseLinkParameter } from '../links/index.ts'
import { flexFormSettings } from '../std-wrap/index.ts'

/** A `Date` with the `timestamp` that TYPO3's templates read. It prints in the site's time zone, not the server's. */
class RecordDate extends Date {
  readonly timestamp: number
  readonly #timeZone: string

  constructor(timestamp: number, timeZone: string) {
    super(timestamp * 1000)
    this.timestamp = timestamp
    this.#timeZone = timeZone
  }

  override toString(): string {
    return date('c', this.timestamp, this.#timeZone)
  }
}

/** The parts of a link field. It prints as it is stored, so it serves as a typolink's `parameter`. */
class RecordLink {
  readonly #stored: string

  constructor(stored: string) {
    this.#stored = stored
    Object.assign(this, parseLinkParameter(stored))
  }

  toString(): string {
    return this.#stored
  }
}

/** 0 is no date. */
export function dateOf(value: unknown, timeZone: string): Date | null {
  return toInt(value) === 0 ? null : new RecordDate(toInt(value), timeZone)
}

/** The value of a field that refers to no other record. */
export function fieldValueOf(
  field: string,
  column: Column | undefined,
  value: unknown,
  cObj: ContentObjectRenderer,
): unknown {
  if (column?.type === 'datetime') return dateOf(value, cObj.request.site.timeZone)
  if (column?.type === 'link') return new RecordLink(toText(value))
  if (column?.type === 'json') return parseJson(field, toText(value), cObj)
  return column?.type === 'flex' ? flexFormSettings(toText(value), cObj) : value
}

function parseJson(field: string, text: string, cObj: ContentObjectRenderer): unknown {
  try {
    return text === '' ? null : JSON.parse(text)
  } catch {
    cObj.warn(`The field "${field}" of a record holds no JSON. Save that record again.`)
    return null
  }
}
