import { UsageError } from '../errors/index.ts'
import type { Class } from './class-overrides.ts'

/** Reaches members that TypeScript calls `protected` or `private`. Nothing can reach `#private` ones. */
export interface InternalAccess {
  /** The object whose members are meant. Default: this one. */
  getExecutionTarget(): object
  hasProperty(name: string): boolean
  getProperty(name: string): unknown
  setProperty(name: string, value: unknown): void
  hasMethod(name: string): boolean
  callMethod(name: string, ...args: unknown[]): unknown
}

/**
 * A subclass with the methods of `InternalAccess`.
 *
 * @example
 * new (withInternalAccess(Basket))().callMethod('recalculate')
 */
export function withInternalAccess<Instance extends object, Args extends unknown[]>(
  base: Class<Instance, Args>,
): Class<Instance & InternalAccess, Args> {
  class WithInternalAccess extends (base as Class<object, Args>) implements InternalAccess {
    getExecutionTarget(): object {
      return this
    }

    hasProperty(name: string): boolean {
      return kindOf(this.getExecutionTarget(), name) === 'property'
    }

    getProperty(name: string): unknown {
      return Reflect.get(having(this, 'property', name), name)
    }

    setProperty(name: string, value: unknown): void {
      Object.assign(having(this, 'property', name), { [name]: value })
    }

    hasMethod(name: string): boolean {
      return kindOf(this.getExecutionTarget(), name) === 'method'
    }

    callMethod(name: string, ...args: unknown[]): unknown {
      const target = having(this, 'method', name)
      return Reflect.apply(Reflect.get(target, name), target, args)
    }
  }
  return WithInternalAccess as Class as Class<Instance & InternalAccess, Args>
}

type MemberKind = 'property' | 'method'

/** What every object inherits, such as `constructor` and `__proto__`, does not count. */
function kindOf(target: object, name: string): MemberKind | undefined {
  if (!(name in target) || name in Object.prototype) return undefined
  return typeof Reflect.get(target, name) === 'function' ? 'method' : 'property'
}

function having(access: InternalAccess, kind: MemberKind, name: string): object {
  const target = access.getExecutionTarget()
  if (kindOf(target, name) === kind) return target
  throw new UsageError(1454, `There is no ${kind} "${name}" to reach. A #private one cannot be reached.`, {
    name,
  })
}
