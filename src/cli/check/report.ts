import { isAbsolute, relative } from 'node:path'
import { count } from '../wording.ts'
import type { Finding } from './finding.ts'

/** The warnings, the errors and a summary, a line each. Paths start at `cwd`. */
export function reportOf(findings: readonly Finding[], fileCount: number, cwd: string): string {
  const sorted = findings.toSorted((a, b) => a.file.localeCompare(b.file) || (a.line ?? 0) - (b.line ?? 0))
  // Sets, because a file that others import is checked with every one of them.
  const warnings = new Set<string>()
  const errors = new Set<string>()
  for (const { file, line, message, isWarning } of sorted) {
    // In the form that editors link.
    const place =
      (isAbsolute(file) ? relative(cwd, file) || '.' : file) + (line === undefined ? '' : `:${line}`)
    if (isWarning) warnings.add(`${place}: warning: ${message}`)
    else errors.add(`${place}: error: ${message}`)
  }
  // What a page is sure to meet may also be met where that is not sure.
  for (const error of errors) warnings.delete(error.replace(': error: ', ': warning: '))
  const summary = `Checked ${count(fileCount, 'file')}: ${count(errors.size, 'error')}, ${count(warnings.size, 'warning')}.`
  return `${[...warnings, ...errors, summary].join('\n')}\n`
}
