import { type Work, wait } from '../../../base/waiting/index.ts'
import { toBool } from '../../../languages/php/index.ts'
import { branchOf, valueOf, withoutKeys } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'
import { wrap } from '../std-wrap/index.ts'

/** TEXT: a value, with stdWrap properties beside it. */
export function* text(conf: Config, cObj: ContentObjectRenderer): Work<string> {
  return yield* cObj.eager.stdWrap(yield* cObj.eager.value(conf, 'value'), withoutKeys(conf, 'value'))
}

/** COA: the objects at the numeric keys. */
export function* coa(conf: Config, cObj: ContentObjectRenderer): Work<string> {
  if (!(yield* cObj.eager.checkIf(branchOf(conf, 'if')))) return ''
  const content = yield* cObj.eager.renderAll(conf)
  const around = yield* cObj.eager.value(conf, 'wrap')
  return yield* cObj.eager.stdWrap(
    toBool(around) ? wrap(content, around) : content,
    branchOf(conf, 'stdWrap'),
  )
}

/** USER: what a user function gives. */
export function* user(conf: Config, cObj: ContentObjectRenderer): Work<string> {
  const name = valueOf(conf, 'userFunc')
  if (!name) cObj.warn('USER needs a "userFunc".', conf)
  const content = name ? yield* wait(cObj.callUserFunction(name, conf, '')) : ''
  return yield* cObj.eager.stdWrap(content, branchOf(conf, 'stdWrap'))
}

/** CASE: the object that `key` names, or else `default`. */
export function* caseObject(conf: Config, cObj: ContentObjectRenderer): Work<string> {
  if (!(yield* cObj.eager.checkIf(branchOf(conf, 'if')))) return ''
  const current = yield* cObj.eager.value(conf, 'setCurrent')
  if (toBool(current)) cObj.current = current
  const key = yield* cObj.eager.value(conf, 'key')
  const content = yield* cObj.eager.renderKey(conf, valueOf(conf, key) ? key : 'default')
  return yield* cObj.eager.stdWrap(content, branchOf(conf, 'stdWrap'))
}
