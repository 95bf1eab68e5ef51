import { didYouMean } from '../../../base/errors/index.ts'
import { drive, finished, type Work, wait } from '../../../base/waiting/index.ts'
import { EntryRules } from '../../../cache/index.ts'
import { toText } from '../../../languages/php/index.ts'
import {
  branchOf,
  childrenOf,
  EMPTY_TREE,
  numericKeysOf,
  valueOf,
  withoutKeys,
} from '../../../languages/typoscript/index.ts'
import { cacheFragment } from '../caching/index.ts'
import type { Config, ContentObjectRenderer, EagerMethods, Row } from '../contract/index.ts'
import { checkIf, getText, runLevel } from '../std-wrap/index.ts'
import { handleFailure } from './failures.ts'
import { Frame } from './frame.ts'
import { followReference } from './references.ts'

/** @internal What a renderer's methods do. They call each other through `cObj.eager`, so that a subclass sees each call. */
export class Rendering implements EagerMethods {
  readonly #cObj: ContentObjectRenderer
  #frame: Frame | undefined
  /** What the content object has read whose `stdWrap` is about to cache its result. */
  #contentRules: EntryRules | undefined

  constructor(cObj: ContentObjectRenderer, parent: Rendering | undefined) {
    this.#cObj = cObj
    this.#frame = parent === undefined ? undefined : parent.#frame
  }

  *render(name: string | undefined, conf: Config): Work<string> {
    const written = name?.trim() ?? ''
    if (written === '') return ''
    const outer = this.#frame
    const frame = new Frame(outer)
    let target = { name: written, conf }
    this.#frame = frame
    try {
      target = followReference(this.#cObj, written, conf)
      frame.enter(target.name, target.conf)
      return toText(yield* wait(this.#renderObject(target.name, target.conf)))
    } catch (error) {
      return handleFailure(error, { ...target, cObj: this.#cObj, mustPassOn: frame.isInsideLoop })
    } finally {
      this.#frame = outer
    }
  }

  renderKey(conf: Config, key: string): Work<string> {
    return this.#cObj.eager.render(valueOf(conf, key), childrenOf(conf, key))
  }

  *renderAll(conf: Config): Work<string> {
    let html = ''
    for (const key of numericKeysOf(conf)) html += yield* this.#cObj.eager.renderKey(conf, key)
    return html
  }

  stdWrap(content: string, conf: Config | undefined): Work<string> {
    if (conf === undefined || conf === EMPTY_TREE) return finished(content)
    const cache = branchOf(conf, 'cache')
    if (cache !== undefined) return wait(this.#cachedStdWrap(content, withoutKeys(conf, 'cache'), cache))
    return orElse(runLevel(content, conf, this.#cObj), '')
  }

  value(conf: Config | undefined, key: string, fallback = ''): Work<string> {
    const value = valueOf(conf, key)
    const stdWrap = branchOf(conf, key)
    if (stdWrap === undefined) return finished(value ?? fallback)
    const work = this.#cObj.eager.stdWrap(value ?? '', stdWrap)
    return fallback === '' ? work : orElse(work, fallback)
  }

  getText(expression: string, data?: Row): Work<string> {
    return getText(expression, this.#cObj, data)
  }

  checkIf(conf: Config | undefined): Work<boolean> {
    return checkIf(conf, this.#cObj)
  }

  async #cachedStdWrap(content: string, conf: Config, cache: Config): Promise<string> {
    const apply = async (text: string): Promise<string> =>
      (await drive(runLevel(text, conf, this.#cObj))) ?? ''
    let isHit = true
    const render = (): Promise<string> => {
      isHit = false
      return apply(content)
    }
    const result = await cacheFragment(cache, this.#cObj, render, this.#contentRules)
    // As in TYPO3, a hit only takes the place of the content: the level's other properties still run.
    return isHit ? apply(result) : result
  }

  #renderObject(name: string, conf: Config): unknown {
    const cObj = this.#cObj
    const { contentObjects } = cObj.request.site.registries
    const contentObject = contentObjects.get(name)
    if (contentObject === undefined) {
      if (name !== '')
        cObj.warn(`There is no content object "${name}".${didYouMean(name, contentObjects.keys())}`, conf)
      else if (conf !== EMPTY_TREE)
        cObj.warn('The target of a reference has properties, but no type such as TEXT. Give it one.', conf)
      return ''
    }
    const cache = branchOf(conf, 'cache')
    if (cache === undefined && !cachesInStdWrap(conf)) return contentObject(conf, cObj)
    const render = (): Promise<string> =>
      this.#notingReads(async () => toText(await contentObject(withoutKeys(conf, 'cache'), cObj)))
    return cache === undefined ? render() : cacheFragment(cache, cObj, render)
  }

  async #notingReads(render: () => Promise<string>): Promise<string> {
    const outer = this.#contentRules
    this.#contentRules = new EntryRules()
    try {
      return await this.#cObj.page.scope.rules.copyTo(this.#contentRules, render)
    } finally {
      this.#contentRules = outer
    }
  }
}

function* orElse(work: Work<string | null>, fallback: string): Work<string> {
  return (yield* work) || fallback
}

function cachesInStdWrap(conf: Config): boolean {
  const stdWrap = branchOf(conf, 'stdWrap')
  return stdWrap !== undefined && (branchOf(stdWrap, 'cache') !== undefined || cachesInStdWrap(stdWrap))
}
