import type { CompileHook } from '../compiler/code-generator.ts'
import type { DeclareHook } from '../compiler/declarations.ts'
import type { ArgumentDefinitions, Arguments } from './arguments.ts'
import type { ViewHelperContext } from './context.ts'

/** Makes a value safe for the place where it is printed. */
export type EscapeFunction = (text: string) => string

/** What every ViewHelper can declare. */
export interface ViewHelperOptions<Definitions extends ArgumentDefinitions = ArgumentDefinitions> {
  readonly arguments?: Definitions
  /** This argument takes the children, or the value piped in, when it is left out or null. */
  readonly contentArgument?: keyof NoInfer<Definitions> & string
  /** Accepts undeclared arguments, as `context.additionalArguments`. */
  readonly additionalArguments?: boolean
  /** Whether the result is escaped. Default: true. A function takes the place of HTML escaping. */
  readonly escapeOutput?: boolean | EscapeFunction
  /**
   * Whether variables among the children are escaped. Default: the opposite of `escapeOutput`.
   * With a function, the children are code, and variables are escaped by it instead of for HTML.
   */
  readonly escapeChildren?: boolean | EscapeFunction
  /** The result is left as it is among children that are code, as that of `f:format.json` is. */
  readonly safeInCode?: boolean
  /** `render` may return a promise, and must await `renderChildren`. */
  readonly async?: boolean
  /**
   * `render` returns the result of `renderChildren` or `renderEach` untouched, so that may be a promise. Without
   * this, `render` is stopped at an asynchronous child, and run again when that is ready.
   */
  readonly lazyChildren?: boolean
  /** @internal Runs once, when the template is read, for a tag that says something about the whole template. */
  readonly declare?: DeclareHook
}

/** A ViewHelper does its work in one of three ways. */
export type ViewHelperDefinition<Definitions extends ArgumentDefinitions> = ViewHelperOptions<Definitions> &
  (
    | { render(args: Arguments<Definitions>, context: ViewHelperContext): unknown }
    | {
        /** Makes it a condition like `f:if`, with `then`, `else`, `f:then` and `f:else`. */
        verdict(args: Arguments<Definitions>, context: ViewHelperContext): boolean | Promise<boolean>
      }
    | {
        /** Writes JavaScript in place of a call, for control flow. For built-ins: the compiler is not public. */
        compile: CompileHook
      }
  )

/** What `defineViewHelper` returns. */
export interface ViewHelper extends ViewHelperOptions {
  readonly arguments: ArgumentDefinitions
  readonly escapeOutput: boolean | EscapeFunction
  readonly escapeChildren: boolean | EscapeFunction
  readonly render?: (args: never, context: ViewHelperContext) => unknown
  readonly verdict?: (args: never, context: ViewHelperContext) => unknown
  /** @internal */
  readonly compile?: CompileHook
}

/** ViewHelpers by their name without the prefix, such as `format.raw`. */
export type ViewHelpers = Readonly<Record<string, ViewHelper>>
