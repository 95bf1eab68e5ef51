import { relative } from 'node:path'
import type { Discovery, NamedSource } from '../../discovery/index.ts'
import type { Finding } from './finding.ts'

/** Missing files, and identifiers with two sources. Paths in messages start at `cwd`. */
export function checkAssets({ broken, named }: Discovery, cwd: string): Finding[] {
  const findings: Finding[] = broken.map(({ template, line, error }) => ({
    file: template,
    line,
    message: error.message,
  }))
  const describe = ({ files }: NamedSource): string => files.map((file) => relative(cwd, file)).join(' or ')
  for (const uses of groupByIdentifier(named)) {
    for (const use of uses) {
      const other = uses.find(({ files }) => !files.some((file) => use.files.includes(file)))
      if (other === undefined) continue
      const there = `${describe(other)} in ${relative(cwd, other.template)}:${other.line}`
      const message = `The identifier "${use.identifier}" is ${describe(use)} here, but ${there}. A page with both gets only one: rename one.`
      findings.push({ file: use.template, line: use.line, message })
    }
  }
  return findings
}

function groupByIdentifier(named: readonly NamedSource[]): Iterable<NamedSource[]> {
  const groups = new Map<string, NamedSource[]>()
  for (const use of named) {
    const key = `${use.kind} ${use.identifier}`
    groups.set(key, [...(groups.get(key) ?? []), use])
  }
  return groups.values()
}
