import { randomInt } from 'node:crypto'
import { LimitError } from '../../../../base/errors/index.ts'
import { toBool, toInt, trim } from '../../../../languages/php/index.ts'
import { branchOf, createTree, valueOf, whereIs } from '../../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../../contract/index.ts'
import { isDefined } from '../../properties.ts'
import { calc } from '../calc.ts'
import { type Property, type Steps, whenOn, withOptions, withValue } from '../define-step.ts'
import { optionSplit } from '../option-split.ts'
import { wrap } from '../wrap.ts'

const MAX_SPLIT_ITEMS = 10_000
const MAX_LIST_LENGTH = 10_000

/** The properties that read the content as a list. */
export const listSteps: Steps = {
  ...withValue('preIfEmptyListNum', listNum),
  ...withValue('listNum', listNum),
  ...withOptions('split', split),
  ...whenOn('expandList', expandList),
  ...whenOn('keywords', (content) =>
    content
      .split(/[,;\n]/)
      .map((keyword) => trim(keyword))
      .join(','),
  ),
}

async function listNum(content: string, { value, options, cObj }: Property): Promise<string> {
  const splitChar = await cObj.value(options, 'splitChar')
  const separator = /^[1-9]\d*$/.test(splitChar) ? String.fromCharCode(Number(splitChar) % 256) : splitChar
  const items = content.split(toBool(separator) ? separator : ',')
  const index = value
    .replace(/last/gi, `${items.length - 1}`)
    .replace(/rand/gi, () => `${randomInt(items.length)}`)
  return items[calc(index)] ?? ''
}

async function split(content: string, options: Config, cObj: ContentObjectRenderer): Promise<string> {
  const token = await cObj.value(options, 'token')
  if (token === '') return content
  const items = content.split(token)
  if (isDefined(options, 'returnKey')) {
    return items[toInt(await cObj.value(options, 'returnKey'))] ?? ''
  }
  if (toBool(await cObj.value(options, 'returnCount'))) return `${content === '' ? 0 : items.length}`

  const perItem = createTree(['cObjNum', 'wrap'].map((key) => [key, { value: valueOf(options, key) }]))
  let result = ''
  for (const [index, own] of optionSplit(perItem, await countItems(items, options, cObj)).entries()) {
    const item = items[index] ?? ''
    cObj.request.registers.set('SPLIT_COUNT', index)
    cObj.current = item
    const read = (key: string): Promise<string> =>
      cObj.stdWrap(valueOf(own, key) ?? '', branchOf(options, key))
    const itemConf = toBool(valueOf(own, 'cObjNum')) || branchOf(options, 'cObjNum')
    const text = itemConf
      ? await cObj.stdWrap('', branchOf(options, `${toInt(await read('cObjNum'))}`))
      : item
    result += wrap(text, await read('wrap'))
  }
  return result
}

async function countItems(items: string[], options: Config, cObj: ContentObjectRenderer): Promise<number> {
  const max = toInt(await cObj.value(options, 'max')) || items.length
  const min = toInt(await cObj.value(options, 'min'))
  const count = Math.max(Math.min(items.length, max), min, 0)
  if (count <= MAX_SPLIT_ITEMS) return count
  throw new LimitError(
    5411,
    `split renders at most ${MAX_SPLIT_ITEMS} items, not ${count}${whereIs(options)}. Set split.max, or lower split.min.`,
    { limit: MAX_SPLIT_ITEMS },
  )
}

function expandList(content: string): string {
  const items: string[] = []
  for (const item of content.split(',')) {
    const [from = '', to] = item.split('-')
    const length = to === undefined ? 1 : toInt(to) - toInt(from) + 1
    if (items.length + length > MAX_LIST_LENGTH) {
      throw new LimitError(5412, `expandList gives at most ${MAX_LIST_LENGTH} items. Use shorter ranges.`, {
        limit: MAX_LIST_LENGTH,
      })
    }
    for (let step = 0; step < length; step++) items.push(step === 0 ? from : `${toInt(from) + step}`)
  }
  return items.join(',')
}
