import { toBool } from '../../../languages/php/index.ts'
import { branchOf, valueOf, withoutKeys } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'
import { wrap } from '../std-wrap/index.ts'

/** TEXT: a value, with stdWrap properties beside it. */
export async function text(conf: Config, cObj: ContentObjectRenderer): Promise<string> {
  return cObj.stdWrap(await cObj.value(conf, 'value'), withoutKeys(conf, 'value'))
}

/** COA: the objects at the numeric keys. */
export async function coa(conf: Config, cObj: ContentObjectRenderer): Promise<string> {
  if (!(await cObj.checkIf(branchOf(conf, 'if')))) return ''
  const content = await cObj.renderAll(conf)
  const around = await cObj.value(conf, 'wrap')
  return cObj.stdWrap(toBool(around) ? wrap(content, around) : content, branchOf(conf, 'stdWrap'))
}

/** USER: what a user function gives. */
export async function user(conf: Config, cObj: ContentObjectRenderer): Promise<string> {
  const name = valueOf(conf, 'userFunc')
  if (!name) cObj.warn('USER needs a "userFunc".', conf)
  const content = name ? await cObj.callUserFunction(name, conf, '') : ''
  return cObj.stdWrap(content, branchOf(conf, 'stdWrap'))
}

/** CASE: the object that `key` names, or else `default`. */
export async function caseObject(conf: Config, cObj: ContentObjectRenderer): Promise<string> {
  if (!(await cObj.checkIf(branchOf(conf, 'if')))) return ''
  const current = await cObj.value(conf, 'setCurrent')
  if (toBool(current)) cObj.current = current
  const key = await cObj.value(conf, 'key')
  const content = await cObj.renderKey(conf, valueOf(conf, key) ? key : 'default')
  return cObj.stdWrap(content, branchOf(conf, 'stdWrap'))
}
