/** Something that is wrong in a file. `line` is missing where an engine does not tell it. */
export interface Finding {
  readonly file: string
  readonly line: number | undefined
  readonly message: string
  /** It may be right in a way that only the running app knows, so it does not fail the check. */
  readonly isWarning?: boolean
}

/** Parses one file, and gives its mistakes. */
export type SyntaxCheck = (file: string, text: string) => Finding[] | Promise<Finding[]>
