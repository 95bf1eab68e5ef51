import { TemplateRenderError } from '../../../base/errors/index.ts'
import { entries, isIterable, isPlainObject } from '../../php/index.ts'
import type { Variables } from '../contract/context.ts'

/** Variables by name. It inherits nothing, yet unlike `Object.create(null)` it has a shape that V8 can cache. */
export class VariableBag {
  [name: string]: unknown
}
Object.setPrototypeOf(VariableBag.prototype, null)
Reflect.deleteProperty(VariableBag.prototype, 'constructor')

/** A copy of the variables, so that a template never changes its caller's object. */
export function toBag(variables: object | null | undefined): VariableBag {
  const bag = new VariableBag()
  if (variables === undefined || variables === null) return bag
  if (isPlainObject(variables)) return Object.assign(bag, variables)
  if (!isIterable(variables)) return addGetters(Object.assign(bag, variables), variables)
  for (const [name, value] of entries(variables)) bag[name] = value
  return bag
}

/** The getters of a class run only if the template reads them. */
function addGetters(bag: VariableBag, instance: object): VariableBag {
  const asData = { enumerable: true, configurable: true }
  for (const prototype of prototypesOf(instance)) {
    for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (get === undefined || name in bag) continue
      Object.defineProperty(bag, name, {
        ...asData,
        get: () => get.call(instance),
        set: (value) => Object.defineProperty(bag, name, { ...asData, value, writable: true }),
      })
    }
  }
  return bag
}

/** The class of an instance and its ancestors, nearest first. */
function prototypesOf(instance: object): object[] {
  const prototype = Object.getPrototypeOf(instance)
  return prototype === null || prototype === Object.prototype ? [] : [prototype, ...prototypesOf(prototype)]
}

export function checkVariableName(name: string): void {
  if (!/^(?:true|false|null|_all)$/i.test(name)) return
  throw new TemplateRenderError(7203, `"${name}" is reserved. Give the variable another name.`, { name })
}

/** The variables of a loop or an alias, in front of those around it. */
export class LocalScope implements Variables {
  readonly #outer: Variables
  readonly #names: readonly string[]
  readonly #values: unknown[]

  constructor(outer: Variables, names: readonly string[], values: unknown[]) {
    this.#outer = outer
    this.#names = names
    this.#values = values
  }

  get(name: string): unknown {
    const index = this.#names.lastIndexOf(name)
    return index === -1 ? this.#outer.get(name) : this.#values[index]
  }

  set(name: string, value: unknown): void {
    this.#outer.set(name, value)
    const index = this.#names.lastIndexOf(name)
    if (index !== -1) this.#values[index] = value
  }

  all(): Record<string, unknown> {
    const own = this.#names.map((name, index) => [name, this.#values[index]])
    return { ...this.#outer.all(), ...Object.fromEntries(own) }
  }
}
