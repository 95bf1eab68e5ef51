import { type Column, emptyValue, isRelation, storageOf } from '../../database/index.ts'
import { checkFlexForm } from '../flex-form/check-flex-form.ts'
import type { Checked } from './checked.ts'
import { checkDatetime } from './dates.ts'
import { checkCheckbox, checkInteger, checkNumber } from './numbers.ts'
import { checkEmail, checkJson, checkLink, checkSlug, checkText } from './texts.ts'

/**
 * Turns what a user gave for a column into what is stored. `null` and `undefined` empty the column. A FlexForm's
 * nested data is merged into `stored`.
 *
 * @example
 * checkValue({ type: 'input', trim: true }, ' Home ') // { value: 'Home' }
 * checkValue({ type: 'input', required: true }, '') // { problem: 'is required' }
 */
export function checkValue(column: Column, value: unknown, stored?: unknown): Checked {
  if (isRelation(column) || column.type === 'identity') return { problem: 'cannot be set to a plain value' }
  const isNumeric = storageOf(column).kind !== 'text'
  const isEmpty = value === null || value === undefined || (isNumeric && isBlank(value))
  if (isEmpty) return column.required ? { problem: 'is required' } : { value: emptyValue(column) }
  const checked = column.type === 'flex' ? checkFlexForm(value, stored) : checkByType(column, value)
  if (column.required && 'value' in checked && isUnset(column, checked.value))
    return { problem: 'is required' }
  return checked
}

function checkByType(column: Column, value: unknown): Checked {
  switch (column.type) {
    case 'input':
    case 'text':
      return checkText(value, { max: column.max ?? storageOf(column).length, trim: column.trim })
    case 'email':
      return checkEmail(value, storageOf(column).length)
    case 'link':
      return checkLink(value, storageOf(column).length)
    case 'slug':
      return checkSlug(value, storageOf(column).length, column.prefixParentPageSlug)
    case 'json':
      return checkJson(value)
    case 'number':
      return checkNumber(column, value)
    case 'datetime':
      return checkDatetime(column, value)
    case 'check':
      return checkCheckbox(column, value)
    default:
      return checkChoice(column, value)
  }
}

function checkChoice(column: Column, value: unknown): Checked {
  const { kind, length } = storageOf(column)
  if (kind !== 'text') return checkInteger(value)
  const isList = column.type === 'select' && Array.isArray(value) && value.every(isListItem)
  return checkText(isList ? value.join(',') : value, { max: length })
}

function isListItem(item: unknown): boolean {
  return Number.isFinite(item) || (typeof item === 'string' && !item.includes(','))
}

function isBlank(value: unknown): boolean {
  return typeof value === 'string' && value.trim() === ''
}

function isUnset(column: Column, value: unknown): boolean {
  return value === '' || (value === 0 && (column.type === 'datetime' || column.type === 'check'))
}
