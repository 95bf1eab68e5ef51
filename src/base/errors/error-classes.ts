import { PagewrightError } from './pagewright-error.ts'

/** Which asset failed. `declaredIn` is the template that asked for it, where that is known. */
export type AssetErrorDetails = {
  identifier: string
  source: string
  declaredIn?: string | undefined
  file?: string | undefined
  line?: number | undefined
  column?: number | undefined
}

/** An option is unknown or invalid, or the setup lacks something, such as an optional package. */
export class ConfigurationError extends PagewrightError {}

/** A function was called with a value that it cannot use, or at a time when it cannot work. */
export class UsageError extends PagewrightError {}

/** A stated limit was passed. */
export class LimitError extends PagewrightError<{ limit: number; [detail: string]: unknown }> {}

/** Assets or listeners cannot be ordered: they form a cycle, or one names another that is not there. */
export class OrderError extends PagewrightError<{ identifiers: readonly string[] }> {}

/** A source, or a file that it refers to, does not exist. */
export class AssetNotFoundError extends PagewrightError<AssetErrorDetails> {}

/** A source, or a file that it refers to, lies outside the folders that may be published. */
export class AssetPathError extends PagewrightError<AssetErrorDetails> {}

/** A source exists but cannot be built, usually because of a syntax error. */
export class AssetBuildError extends PagewrightError<AssetErrorDetails> {}

/** Where in a template something failed. `file` is missing for a template given as a string. */
export type TemplateErrorDetails = {
  file?: string | undefined
  line?: number
  column?: number
  excerpt?: string
  [detail: string]: unknown
}

/** A template is malformed, or uses a ViewHelper or an argument that does not exist. */
export class TemplateSyntaxError extends PagewrightError<TemplateErrorDetails> {}

/** A template, layout, partial, section or component does not exist, or lies outside its root paths. */
export class TemplateNotFoundError extends PagewrightError<TemplateErrorDetails> {}

/** A template got a value that it cannot use. */
export class TemplateRenderError extends PagewrightError<TemplateErrorDetails> {}

/** What kind of failure a database reported, in the same words for every database. */
export type DatabaseErrorReason = 'duplicate' | 'busy' | 'connection' | 'other'

/** A database cannot be reached, or refused a statement. `cause` is the driver's own error. */
export class DatabaseError extends PagewrightError<{ reason: DatabaseErrorReason; sql?: string }> {}
