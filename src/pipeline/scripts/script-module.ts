import type { BuildInputs } from '../build-inputs.ts'
import type { Reference } from '../paths/source-paths.ts'

/**
 * The part that a file plays. A CommonJS file plays two: a `loader` exports a function that runs it at the first
 * call, and a `facade` calls that on behalf of ES modules.
 */
export type Role = 'script' | 'loader' | 'facade' | 'json' | 'asset' | 'class-names'

/** Each address becomes one served file. */
export interface ModuleAddress {
  readonly file: string
  readonly role: Role
}

/** Code, or a place for the quoted URL of another module or of a file that is already built. */
export type CodePart = string | { readonly module: ModuleAddress } | { readonly builtFile: string }

/** `css-module` is the same file with the names that its importer was given. */
export interface StyleDependency {
  readonly type: 'style' | 'css-module'
  readonly file: string
}

export type Dependency =
  | { readonly type: 'static' | 'dynamic'; readonly module: ModuleAddress }
  | StyleDependency
  /** A package's `main` file, which this module requires, or has passed over for the package's `module` file. */
  | { readonly type: 'required' | 'passed-over'; readonly main: string }
  | { readonly type: 'unresolved'; readonly reference: Reference }

/** One file's compiled code, complete but for the names of the modules that it imports. */
export interface ScriptModule {
  readonly address: ModuleAddress
  /** False for a classic script. */
  readonly isModule: boolean
  readonly parts: readonly CodePart[]
  readonly map: string | undefined
  /** In the order of the source. */
  readonly dependencies: readonly Dependency[]
  readonly inputs: BuildInputs
  /** Its imports were fitted to what the rest of one entry requires, so no other entry may use it. */
  readonly isForOneEntry?: boolean
  /** Covers the file's path as well as its code: two files with the same text are still two modules. */
  readonly digest: string
}

/** Equal for equal addresses. */
export function keyOf({ role, file }: ModuleAddress): string {
  return `${role} ${file}`
}
