import { LimitError } from '../../../base/errors/index.ts'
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
  value(conf: Config, key: string): Promise<string> {
    return this.#level(valueOf(conf, key) ?? '', childrenOf(conf, key))
  }

  async #level(start: string, conf: Config): Promise<string> {
    const written = keysOf(conf)
    if (written.length === 0) return start
    let text = start
    for (const name of this.#cObj.request.site.registries.stdWrap.keys()) {
      if (!written.includes(name)) continue
      if (!CONDITIONS.includes(name)) text = await this.#step(name, text, conf)
      else if (!(await this.#passes(name, text, conf))) return ''
    }
    return text
  }

  async #step(name: string, text: string, conf: Config): Promise<string> {
    if (WRAPS.includes(name)) return this.#wrap(name, text, conf)
    const plain = this.#held.reveal(text)
    switch (name) {
      case 'stdWrap':
        return this.#level(text, childrenOf(conf, name))
      case 'insertData':
        return toBool(await this.#cObj.value(conf, name)) ? this.#insertData(text) : text
      case 'cObject':
        return this.#object(conf, name)
      case 'prepend':
      case 'preCObject':
        return (await this.#object(conf, name)) + text
      case 'append':
      case 'postCObject':
        return text + (await this.#object(conf, name))
      case 'override': {
        const override = await this.value(conf, name)
        return toBool(this.#held.reveal(override).trim()) ? override : text
      }
      case 'ifEmpty':
        return toBool(plain.trim()) ? text : this.value(conf, name)
      case 'ifBlank':
        return plain.trim() === '' ? this.value(conf, name) : text
      case 'trim':
        return this.#held.get(text) === undefined ? text.trim() : this.#held.hold(plain.trim())
      default:
        return this.#held.hold(await this.#cObj.stdWrap(plain, only(conf, name)))
    }
  }

  async #passes(name: string, text: string, conf: Config): Promise<boolean> {
    const isMissing = name === 'required' && this.#held.reveal(text) === ''
    if (isMissing) return !toBool(await this.#cObj.value(conf, name))
    return (await this.#cObj.stdWrap('passed', only(conf, name))) !== ''
  }

  async #wrap(name: string, text: string, conf: Config): Promise<string> {
    const wrapping = await this.value(conf, name)
    const splitChar = await this.#cObj.value(childrenOf(conf, name), 'splitChar')
    if (name === 'noTrimWrap') return noTrimWrap(text, wrapping, splitChar)
    return wrap(text, name === 'dataWrap' ? await this.#insertData(wrapping) : wrapping, splitChar)
  }

  async #insertData(text: string): Promise<string> {
    return insertData(text, this.#cObj, (value) => this.#held.hold(value))
  }

  async #object(parent: Config, key: string): Promise<string> {
    if (++this.#objects > MAX_OBJECTS) {
      const message = `The SQL of a select is made of more than ${MAX_OBJECTS} content objects. Check "${key}" for a reference to itself.`
      throw new LimitError(6500, message, { limit: MAX_OBJECTS })
    }
    const resolved = this.#cObj.resolveReference(parent, key)
    const conf = childrenOf(resolved, key)
    const type = valueOf(resolved, key)?.trim() ?? ''
    if (type === '') return ''
    if (type === 'TEXT') return this.#level(await this.value(conf, 'value'), conf)
    if (type !== 'COA' && type !== 'CASE') return this.#held.hold(await this.#cObj.renderKey(parent, key))
    if (!(await this.#cObj.checkIf(branchOf(conf, 'if')))) return ''
    const text = type === 'COA' ? await this.#allObjects(conf) : await this.#chosenObject(conf)
    return this.#level(text, childrenOf(conf, 'stdWrap'))
  }

  async #allObjects(conf: Config): Promise<string> {
    let text = ''
    for (const key of numericKeysOf(conf)) text += await this.#object(conf, key)
    return this.#wrap('wrap', text, conf)
  }

  async #chosenObject(conf: Config): Promise<string> {
    const key = await this.#cObj.value(conf, 'key')
    const isCase = !['key', 'if', 'stdWrap'].includes(key) && valueOf(conf, key) !== undefined
    return this.#object(conf, isCase ? key : 'default')
  }
}

function only(conf: Config, name: string): Config {
  return withoutKeys(conf, ...keysOf(conf).filter((key) => key !== name))
}
