import { TemplateRenderError } from '../../../base/errors/index.ts'
import { isThenable } from '../../../base/waiting/index.ts'
import { isArray, isNumeric, isStringable, toBool, toNumber, toText } from '../../php/index.ts'
import type { EscapeFunction } from '../contract/view-helper.ts'

/** A value as a template prints it. */
export function print(value: unknown): string {
  return typeof value === 'string' ? value : printOther(value)
}

function printOther(value: unknown): string {
  if (typeof value !== 'object' || value === null || isStringable(value)) return toText(value)
  if (isThenable(value)) {
    const message =
      'A promise cannot be printed. Await it first, or give the ViewHelper that returns it "async: true".'
    throw new TemplateRenderError(7200, message, {})
  }
  if (isArray(value)) {
    const message =
      'An array cannot be printed. Pick one of its items, or use f:for, f:join or f:format.json.'
    throw new TemplateRenderError(7201, message, {})
  }
  return toText(value)
}

/** Escapes what is text. Anything else keeps its type for the ViewHelper that gets it. */
export function escapeValue(value: unknown, by: EscapeFunction): unknown {
  return typeof value === 'string' || isStringable(value) ? by(toText(value)) : value
}

/** The verdict on a whole condition, which, unlike PHP, also takes `'false'` and `'0.0'` as false. */
export function isTrue(value: unknown): boolean {
  if (typeof value === 'boolean') return value
  if (value instanceof Set) return value.size > 0
  if (typeof value !== 'string') return toBool(value)
  if (value.length === 5 && value.toLowerCase() === 'false') return false
  return isNumeric(value) ? toNumber(value) !== 0 : value !== ''
}
