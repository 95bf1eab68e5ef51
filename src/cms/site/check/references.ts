import { didYouMean } from '../../../base/errors/index.ts'
import {
  childrenOf,
  EMPTY_TREE,
  endOfPath,
  keysOf,
  mergeTrees,
  positionOf,
  valueOf,
} from '../../../languages/typoscript/index.ts'
import type { Config } from '../contract/index.ts'
import type { Findings, Place } from './findings.ts'

/** A key's value, with its properties. */
export interface Target {
  readonly name: string
  readonly conf: Config
}

/** Follows the `=<` of a setup, and finds those that lead nowhere. */
export class References {
  /** The paths that were asked for. */
  readonly followed = new Set<string>()
  readonly #setup: Config
  readonly #findings: Findings
  /** The paths that lead to the current object. */
  readonly #way: string[] = []

  constructor(setup: Config, findings: Findings) {
    this.#setup = setup
    this.#findings = findings
  }

  followKey(parent: Config, key: string, check: (target: Target, place: Place | undefined) => void): void {
    this.follow(
      { name: valueOf(parent, key) ?? '', conf: childrenOf(parent, key) },
      positionOf(parent, key),
      check,
    )
  }

  /** Calls `check` with what a value stands for after its references, and with the place of its name. */
  follow(
    { name: written, conf }: Target,
    place: Place | undefined,
    check: (target: Target, place: Place | undefined) => void,
    chain: readonly string[] = [],
  ): void {
    const name = written.trim()
    if (!name.startsWith('<')) {
      check({ name, conf }, place)
      return
    }
    const path = name.slice(1).trim()
    const { parent, key } = endOfPath(this.#setup, path)
    const target = { name: valueOf(parent, key) ?? '', conf: childrenOf(parent, key) }
    let message: string | undefined
    if (chain.includes(path)) message = `The reference to "${path}" leads back to itself.`
    else if (target.name === '' && target.conf === EMPTY_TREE) {
      message = `The reference to "${path}" leads nowhere.${didYouMean(key, keysOf(parent)) || ' Define it in the setup.'}`
    }
    this.#findings.judge(place, `reference ${path}`, message === undefined ? undefined : { message })
    this.followed.add(path)
    // An object may contain itself. A base such as lib.contentElement may also be met again, with other properties.
    if (message !== undefined || this.#way.filter((outer) => outer === path).length > 1) return
    this.#way.push(path)
    const merged = { name: target.name, conf: mergeTrees(target.conf, conf) }
    this.follow(merged, positionOf(parent, key), check, [...chain, path])
    this.#way.pop()
  }
}
