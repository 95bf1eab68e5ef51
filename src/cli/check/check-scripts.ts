import { relative } from 'node:path'
import { readText } from '../../base/text/index.ts'
import type { Discovery, PlacedSource } from '../../discovery/index.ts'
import { writtenScriptsIn } from '../../page-renderer/index.ts'
import {
  type CheckedScript,
  findScriptProblems,
  ScriptReader,
  type SourcePaths,
} from '../../pipeline/index.ts'
import type { Finding } from './finding.ts'
import { TemplateReach } from './template-reach.ts'

interface ProjectScript extends CheckedScript {
  /** Where templates ask for it. Inline code has one such place, at which it starts. */
  readonly uses: readonly Pick<PlacedSource, 'template' | 'line' | 'identifier' | 'offset'>[]
}

const FLUID_SCRIPT = /<f:asset\.script([^<>]*)(?<!\/)>(.*?)<\/f:asset\.script>/gs
const WRAPPERS = /<!\[CDATA\[|\]\]>|<\/?script>/g
const MARKUP = /\.(?:html?|fluid|ejs|eta|hbs|handlebars|njk|nunjucks|nunj|liquid)$/i

/** Scripts that would break each other on one page, and packages that do nothing as a script. */
export function checkScripts({ placed, scanned }: Discovery, paths: SourcePaths, cwd: string): Finding[] {
  const reader = new ScriptReader(paths)
  const files = fileScripts(placed, reader, cwd)
  const inline = scanned
    .filter((file) => MARKUP.test(file))
    .flatMap((file) => inlineScripts(file, reader, cwd))
  const reach = new TemplateReach(scanned, paths)
  const canMeet = (a: ProjectScript, b: ProjectScript): boolean =>
    a.uses.some((one) =>
      b.uses.some((other) => {
        // One identifier is one asset. Sources at one offset are branches of a conditional, as inline texts may be.
        if (one.identifier !== undefined && one.identifier === other.identifier) return false
        if (one.template !== other.template) return reach.canMeet(one.template, other.template)
        return one.offset !== other.offset
      }),
    )
  return findScriptProblems([...inline, ...files], canMeet).flatMap(({ script: { uses }, message }) =>
    uses.slice(0, 1).map(({ template, line }) => ({ file: template, line, message, isWarning: true })),
  )
}

function fileScripts(placed: readonly PlacedSource[], reader: ScriptReader, cwd: string): ProjectScript[] {
  const byFile = new Map<string, PlacedSource[]>()
  for (const use of placed) byFile.set(use.file, [...(byFile.get(use.file) ?? []), use])
  return [...byFile].flatMap(([file, uses]) => {
    const source = uses[0]?.source ?? ''
    const read = reader.file(source)
    if (read === undefined) return []
    return {
      ...read,
      source,
      uses,
      isClassic: !read.facts.isModule && uses.some(({ asModule }) => !asModule),
      // Only a rendering knows the options for certain.
      runsEarly: false,
      isMapped: uses.some(({ isMapped }) => isMapped),
      placeOf: (name) => `${relative(cwd, file)}:${read.facts.lineOf(name)}`,
    }
  })
}

/** Code that holds the syntax of a template outside its strings does not parse, and is left out. */
function inlineScripts(template: string, reader: ScriptReader, cwd: string): ProjectScript[] {
  const html = readText(template).replace(
    FLUID_SCRIPT,
    (_, attributes: string, code: string) => `<script${attributes}>${code.replace(WRAPPERS, '')}</script>`,
  )
  return writtenScriptsIn(html).flatMap(({ code, isClassic, line }) => {
    const read = reader.code(code)
    if (read === undefined) return []
    const placeOf = (name: string): string =>
      `${relative(cwd, template)}:${line + read.facts.lineOf(name) - 1}`
    return { ...read, uses: [{ template, line }], isClassic, runsEarly: isClassic, placeOf }
  })
}
