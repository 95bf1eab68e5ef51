import { LimitError } from '../../../base/errors/index.ts'
import { type Work, wait } from '../../../base/waiting/index.ts'
import { toBool } from '../../../languages/php/index.ts'
import {
  branchOf,
  childrenOf,
  keysOf,
  numericKeysOf,
  valueOf,
  withoutKeys,
} from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'
import { insertData, noTrimWrap, wrap } from '../std-wrap/index.ts'
import type { HeldValues } from './held-values.ts'

const MAX_OBJECTS = 1000
const WRAPS = ['innerWrap', 'innerWrap2', 'wrap', 'wrap2', 'wrap3', 'outerWrap', 'dataWrap', 'noTrimWrap']
const CONDITIONS = ['required', 'if', 'fieldRequired']

/**
 * Evaluates a property whose result is SQL. Only text that stands in the TypoScript stays SQL, and only through the
 * stdWrap properties that join or choose text. What any other property gives is a value, and is held for binding.
 * So a source of data needs no knowledge of SQL, be it `data`, `field`, a user function or a property of the app.
 */
export class SqlComposer {
  readonly #cObj: ContentObjectRenderer
  readonly #held: HeldValues
  #objects = 0

  constructor(cObj: ContentObjectRenderer, held: HeldValues) {
    this.#cObj = cObj
    this.#held = held
  }

  /** As `cObj.value`, with tokens in the place of values. */
  *value(conf: Config, key: string): Work<string> {
    return yield* this.#level(valueOf(conf, key) ?? '', childrenOf(conf, key))
  }

  *#level(start: string, conf: Config): Work<string> {
    const written = keysOf(conf)
    if (written.length === 0) return start
    let text = start
    for (const name of this.#cObj.request.site.registries.stdWrap.keys()) {
      if (!written.includes(name)) continue
      if (!CONDITIONS.includes(name)) text = yield* this.#step(name, text, conf)
      else if (!(yield* this.#passes(name, text, conf))) return ''
    }
    return text
  }

  *#step(name: string, text: string, conf: Config): Work<string> {
    if (WRAPS.includes(name)) return yield* this.#wrap(name, text, conf)
    const plain = this.#held.reveal(text)
    switch (name) {
      case 'stdWrap':
        return yield* this.#level(text, childrenOf(conf, name))
      case 'insertData':
        return toBool(yield* this.#cObj.eager.value(conf, name)) ? yield* this.#insertData(text) : text
      case 'cObject':
        return yield* this.#object(conf, name)
      case 'prepend':
      case 'preCObject':
        return (yield* this.#object(conf, name)) + text
      case 'append':
      case 'postCObject':
        return text + (yield* this.#object(conf, name))
      case 'override': {
        const override = yield* this.value(conf, name)
        return toBool(this.#held.reveal(override).trim()) ? override : text
      }
      case 'ifEmpty':
        return toBool(plain.trim()) ? text : yield* this.value(conf, name)
      case 'ifBlank':
        return plain.trim() === '' ? yield* this.value(conf, name) : text
      case 'trim':
        return this.#held.get(text) === undefined ? text.trim() : this.#held.hold(plain.trim())
      default:
        return this.#held.hold(yield* this.#cObj.eager.stdWrap(plain, only(conf, name)))
    }
  }

  *#passes(name: string, text: string, conf: Config): Work<boolean> {
    const isMissing = name === 'required' && this.#held.reveal(text) === ''
    if (isMissing) return !toBool(yield* this.#cObj.eager.value(conf, name))
    return (yield* this.#cObj.eager.stdWrap('passed', only(conf, name))) !== ''
  }

  *#wrap(name: string, text: string, conf: Config): Work<string> {
    const wrapping = yield* this.value(conf, name)
    const splitChar = yield* this.#cObj.eager.value(childrenOf(conf, name), 'splitChar')
    if (name === 'noTrimWrap') return noTrimWrap(text, wrapping, splitChar)
    return wrap(text, name === 'dataWrap' ? yield* this.#insertData(wrapping) : wrapping, splitChar)
  }

  *#insertData(text: string): Work<string> {
    return yield* wait(insertData(text, this.#cObj, (value) => this.#held.hold(value)))
  }

  *#object(parent: Config, key: string): Work<string> {
    if (++this.#objects > MAX_OBJECTS) {
      const message = `The SQL of a select is made of more than ${MAX_OBJECTS} content objects. Check "${key}" for a reference to itself.`
      throw new LimitError(6500, message, { limit: MAX_OBJECTS })
    }
    const resolved = this.#cObj.resolveReference(parent, key)
    const conf = childrenOf(resolved, key)
    const type = valueOf(resolved, key)?.trim() ?? ''
    if (type === '') return ''
    if (type === 'TEXT') return yield* this.#level(yield* this.value(conf, 'value'), conf)
    if (type !== 'COA' && type !== 'CASE')
      return this.#held.hold(yield* this.#cObj.eager.renderKey(parent, key))
    if (!(yield* this.#cObj.eager.checkIf(branchOf(conf, 'if')))) return ''
    const text = type === 'COA' ? yield* this.#allObjects(conf) : yield* this.#chosenObject(conf)
    return yield* this.#level(text, childrenOf(conf, 'stdWrap'))
  }

  *#allObjects(conf: Config): Work<string> {
    let text = ''
    for (const key of numericKeysOf(conf)) text += yield* this.#object(conf, key)
    return yield* this.#wrap('wrap', text, conf)
  }

  *#chosenObject(conf: Config): Work<string> {
    const key = yield* this.#cObj.eager.value(conf, 'key')
    const isCase = !['key', 'if', 'stdWrap'].includes(key) && valueOf(conf, key) !== undefined
    return yield* this.#object(conf, isCase ? key : 'default')
  }
}

function only(conf: Config, name: string): Config {
  return withoutKeys(conf, ...keysOf(conf).filter((key) => key !== name))
}
