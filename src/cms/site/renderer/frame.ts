import { LimitError } from '../../../base/errors/index.ts'
import { positionOf, whereIs } from '../../../languages/typoscript/index.ts'
import type { Config } from '../contract/index.ts'

const MAX_DEPTH = 100

/** One content object that is being rendered, inside all that contain it. */
export class Frame {
  /**
   * It is a later round of an endless loop, so it must not catch the error: a loop that branches would otherwise
   * run into the limit once for each of its countless ends.
   */
  isInsideLoop = false
  readonly #outer: Frame | undefined
  readonly #depth: number
  #name = ''
  #conf: Config | undefined

  constructor(outer: Frame | undefined) {
    this.#outer = outer
    this.#depth = outer === undefined ? 1 : outer.#depth + 1
  }

  enter(name: string, conf: Config): void {
    this.#name = name
    this.#conf = conf
    if (this.#depth <= MAX_DEPTH) return
    this.#markLoop()
    const message = `Content objects are nested more than ${MAX_DEPTH} deep${whereIs(conf)}. Look for one that renders itself.`
    throw new LimitError(5111, message, { limit: MAX_DEPTH })
  }

  #markLoop(): void {
    const frames: Frame[] = []
    for (let frame: Frame | undefined = this; frame !== undefined; frame = frame.#outer) frames.unshift(frame)
    const places = frames.map((frame) => JSON.stringify([frame.#name, positionOf(frame.#conf)]))
    const start = places.findIndex((place, index) => places.includes(place, index + 1))
    for (const frame of frames.slice(Math.max(start, 0) + 1)) frame.isInsideLoop = true
  }
}
