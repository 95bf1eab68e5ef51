/** Removes one line break from the start, with the spaces before it. */
export function stripLeadingBreak(text: string): string {
  return text.replace(/^ *\r?\n/, '')
}

/** Removes one line break from the end, with the spaces after it. */
export function stripTrailingBreak(text: string): string {
  return text.replace(/\r?\n *$/, '')
}
