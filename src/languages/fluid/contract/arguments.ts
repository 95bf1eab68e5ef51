/**
 * What Fluid calls an array: a JavaScript array, a Map, another iterable or a plain object. Read one through src/languages/php.
 *
 * A literal in a template is an array when its keys are 0, 1, 2… in order, a plain object when no key is an integer,
 * and otherwise a Map, which keeps integer keys (as numbers) in their written order.
 */
export type FluidArray = Iterable<unknown> | Readonly<Record<string, unknown>>

/**
 * Scalars are converted to the declared type as PHP would; any other mismatch is an error.
 * A `boolean` argument is read as a condition: `reverse="{count} > 1"`.
 */
interface ArgumentValues {
  string: string
  integer: number
  number: number
  boolean: boolean
  array: FluidArray
  object: object
  mixed: unknown
}

/** The types that an argument can declare. */
export type ArgumentType = keyof ArgumentValues

/** One argument of a ViewHelper. */
export interface ArgumentDefinition {
  readonly type: ArgumentType
  /** It must be written. If its value turns out to be null, it arrives as `''`, `0`, `false` or `[]`. */
  readonly required?: boolean
  /** Used when the argument is left out or null. Without a default such an argument is `undefined`. */
  readonly default?: unknown
  /** Variables in it are escaped, for a ViewHelper that prints it and does not escape its output. */
  readonly escape?: boolean
  readonly description?: string
}

/** Arguments by name. */
export type ArgumentDefinitions = Readonly<Record<string, ArgumentDefinition>>

type ValueOf<Definition extends ArgumentDefinition> = Definition extends
  | { required: true; type: Exclude<ArgumentType, 'object'> }
  | { default: NonNullable<unknown> }
  ? ArgumentValues[Definition['type']]
  : ArgumentValues[Definition['type']] | undefined

/** The values that `render` gets for these definitions. */
export type Arguments<Definitions extends ArgumentDefinitions> = {
  readonly [Name in keyof Definitions]: ValueOf<Definitions[Name]>
}
