import { UsageError } from '../errors/index.ts'

export type Class<Instance extends object = object, Args extends unknown[] = never> = new (
  ...args: Args
) => Instance

/**
 * One app's replacements for classes. Pagewright makes its main classes through it.
 *
 * @example
 * pw.overrides.registerOverride(AssetCollector, class extends AssetCollector { … })
 */
export class ClassOverrides {
  readonly #overrides = new Map<Class, Class>()
  /** The class that was settled on, for each that has been made. */
  readonly #used = new Map<Class, Class>()

  /** Has `replacement`, a subclass, made in place of `original`. Replacing an override needs `overrule`. */
  registerOverride<Instance extends object, Args extends unknown[]>(
    original: Class<Instance, Args>,
    replacement: Class<NoInfer<Instance>, NoInfer<Args>>,
    overrule = false,
  ): void {
    if (typeof original !== 'function' || !(replacement?.prototype instanceof original)) {
      const message = `An override must be a subclass: write "class extends ${original?.name}".`
      throw new UsageError(1451, message, { original: original?.name })
    }
    const { name } = original
    if (this.#used.has(original)) {
      const message = `This app has already made a ${name}. Register the override right after createPagewright().`
      throw new UsageError(1452, message, { original: name })
    }
    if (!this.canOverrideClass(original, overrule)) {
      const message = `${name} is already overridden by ${this.#overrides.get(original)?.name}. Pass true as "overrule" to replace that.`
      throw new UsageError(1453, message, { original: name })
    }
    this.#overrides.set(original, replacement)
  }

  /** Whether `registerOverride` would take an override for this class now. */
  canOverrideClass(original: Class, withOverrule = false): boolean {
    return !this.#used.has(original) && (withOverrule || !this.#overrides.has(original))
  }

  hasClassOverride(original: Class): boolean {
    return this.#overrides.has(original)
  }

  /** Like `new original(...args)`, but with this app's override. */
  makeInstance<Instance extends object, Args extends unknown[]>(
    original: Class<Instance, Args>,
    ...args: Args
  ): Instance {
    const chosen = (this.#used.get(original) ?? this.#settle(original)) as Class<Instance, Args>
    return new chosen(...args)
  }

  #settle(original: Class): Class {
    const override = this.#overrides.get(original)
    const chosen = override === undefined ? original : this.#settle(override)
    this.#used.set(original, chosen)
    return chosen
  }
}
