import { createRequire } from 'node:module'
import type * as Yaml from 'yaml'

/** The keys that lead to a value in a file. */
export type KeyPath = readonly (string | number)[]

export interface ParsedYaml {
  readonly value: unknown
  /** The line of a key, or of the nearest key around it that the text has. */
  lineOf(path: KeyPath): number
}

/** `invalid` makes the error for text that is no YAML. */
export function parseYaml(text: string, invalid: (line: number, problem: string) => Error): ParsedYaml {
  // Loaded here, because an app without YAML should not pay for it.
  const { LineCounter, parseDocument } = createRequire(import.meta.url)('yaml') as typeof Yaml
  const lines = new LineCounter()
  const document = parseDocument(text.replace(/\r\n?/g, '\n'), {
    lineCounter: lines,
    merge: true,
    prettyErrors: false,
  })
  const [error] = document.errors
  if (error) throw invalid(lines.linePos(error.pos[0]).line, `This is no valid YAML. ${error.message}.`)
  const lineOf = (path: KeyPath): number => {
    const nodes = path.map(
      (_, index) => document.getIn(path.slice(0, index + 1), true) as Yaml.Node | undefined,
    )
    return lines.linePos(nodes.findLast((node) => node?.range)?.range?.[0] ?? 0).line
  }
  try {
    return { value: document.toJS(), lineOf }
  } catch (cause) {
    throw invalid(1, `This is no valid YAML. ${(cause as Error).message}.`)
  }
}
