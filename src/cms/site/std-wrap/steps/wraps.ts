import { escapeHtml } from '../../../../base/html/index.ts'
import { eager, type Work, wait } from '../../../../base/waiting/index.ts'
import { toBool, toInt, trim } from '../../../../languages/php/index.ts'
import { branchOf, numericKeysOf } from '../../../../languages/typoscript/index.ts'
import type { StdWrapStep } from '../../contract/index.ts'
import { type Property, type Steps, whenOn, withOptions, withValue } from '../define-step.ts'
import { insertData } from '../insert-data.ts'
import { noTrimWrap, wrap } from '../wrap.ts'

const MAX_INDENT = 100

/** The properties that put something around the content. */
export const wrapSteps: Steps = {
  ...withValue('innerWrap', wrapAtBar),
  ...withValue('innerWrap2', wrapAtBar),
  preCObject: objectBefore('preCObject'),
  postCObject: objectAfter('postCObject'),
  ...withValue('wrapAlign', (content, { value }) =>
    toBool(trim(value)) ? `<div style="text-align:${escapeHtml(trim(value))};">${content}</div>` : content,
  ),
  ...withValue('wrap', eager(wrapStep)),
  ...withValue(
    'noTrimWrap',
    eager(function* (content, { value, options, cObj }) {
      return noTrimWrap(content, value, yield* cObj.eager.value(options, 'splitChar'))
    }),
  ),
  ...withValue('wrap2', eager(wrapStep)),
  ...withValue(
    'dataWrap',
    eager(function* (content, { value, cObj }) {
      return wrap(content, yield* wait(insertData(value, cObj)))
    }),
  ),
  prepend: objectBefore('prepend'),
  append: objectAfter('append'),
  ...withValue('wrap3', eager(wrapStep)),
  ...withOptions('orderedStdWrap', async (content, levels, cObj) => {
    let result = content
    for (const key of numericKeysOf(levels)) result = await cObj.stdWrap(result, branchOf(levels, key))
    return result
  }),
  ...withValue('outerWrap', wrapAtBar),
  ...whenOn('insertData', (content, { cObj }) => insertData(content, cObj)),
  ...whenOn('prefixComment', prefixComment),
}

function wrapAtBar(content: string, { value }: Property): string {
  return wrap(content, value)
}

function* wrapStep(content: string, { value, options, cObj }: Property): Work<string> {
  return wrap(content, value, yield* cObj.eager.value(options, 'splitChar'))
}

function objectBefore(name: string): StdWrapStep {
  return eager(function* (content, conf, cObj) {
    return (yield* cObj.eager.renderKey(conf, name)) + content
  })
}

function objectAfter(name: string): StdWrapStep {
  return eager(function* (content, conf, cObj) {
    return content + (yield* cObj.eager.renderKey(conf, name))
  })
}

async function prefixComment(content: string, { value, cObj }: Property): Promise<string> {
  if (toBool(cObj.request.config.disablePrefixComment)) return content
  const [tabs, text = ''] = value.split('|')
  const line = `\n${'\t'.repeat(Math.min(Math.max(toInt(tabs), 0), MAX_INDENT))}`
  const comment = escapeHtml(await insertData(text, cObj))
  return `${line}<!-- ${comment} [begin] -->${line}\t${content}${line}<!-- ${comment} [end] -->${line}\t`
}
