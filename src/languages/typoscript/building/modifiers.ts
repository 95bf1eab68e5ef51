import { didYouMean } from '../../../base/errors/index.ts'
import { compare, isNumeric, trim } from '../../php/index.ts'
import { checkValueLength } from '../limits.ts'
import type { Report } from '../problem.ts'
import type { Position } from '../tree.ts'

interface Call {
  readonly argument: string
  readonly position: Position
  readonly report: Report
}

type Modifier = (value: string | undefined, call: Call) => string | undefined

const MODIFIERS = new Map<string, Modifier>([
  ['prependString', (value = '', { argument }) => argument + value],
  ['appendString', (value = '', { argument }) => value + argument],
  ['removeString', (value = '', { argument }) => value.replaceAll(argument, '')],
  ['replaceString', replaceString],
  ['addToList', (value, { argument }) => (value === undefined ? argument : `${value},${argument}`)],
  ['removeFromList', removeFromList],
  ['uniqueList', (value = '') => [...new Set(itemsOf(value))].join(',')],
  ['reverseList', (value = '') => itemsOf(value).reverse().join(',')],
  ['sortList', sortList],
  ['getEnv', (value, { argument }) => environmentVariable(trim(argument)) ?? value],
])

/** The value after `:= name(argument)`. */
export function modifyValue(name: string, value: string | undefined, call: Call): string | undefined {
  const modifier = MODIFIERS.get(name)
  if (modifier) return modifier(value, call)
  call.report(describeUnknownModifier(name), call.position)
  return value
}

export function isModifier(name: string): boolean {
  return MODIFIERS.has(name)
}

export function describeUnknownModifier(name: string): string {
  const advice = didYouMean(name, MODIFIERS.keys()) || ` Use one of ${[...MODIFIERS.keys()].join(', ')}.`
  return `There is no modifier ${name}(), so the value stays.${advice}`
}

function replaceString(value: string | undefined, { argument, position }: Call): string {
  const [search = '', ...rest] = argument.split('|')
  if (search === '' || value === undefined) return value ?? ''
  const replacement = rest.join('|')
  const parts = value.split(search)
  checkValueLength(value.length + (parts.length - 1) * (replacement.length - search.length), position)
  return parts.join(replacement)
}

function removeFromList(value: string | undefined, { argument }: Call): string {
  const removed = new Set(itemsOf(argument))
  return itemsOf(value ?? '')
    .filter((item) => !removed.has(item))
    .join(',')
}

function sortList(value: string | undefined, { argument, position, report }: Call): string | undefined {
  const flags = itemsOf(argument.toLowerCase())
  const items = itemsOf(value ?? '')
  if (flags.includes('numeric') && !items.every(isNumeric)) {
    report('sortList(numeric) needs a list of numbers, so the value stays. Leave out "numeric".', position)
    return value
  }
  items.sort(compare)
  return (flags.includes('descending') ? items.reverse() : items).join(',')
}

function environmentVariable(name: string): string | undefined {
  return Object.hasOwn(process.env, name) ? process.env[name] : undefined
}

function itemsOf(list: string): string[] {
  return list.split(',').map((item) => trim(item))
}
