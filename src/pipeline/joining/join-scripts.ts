import { posix } from 'node:path'
import type { JoinIndex, Part } from './join-index.ts'

/** What `import.meta` is called in a module's function. */
export const META = '__pwMeta'
/** The parameter by which a classic script's function makes its top-level names global. */
export const SHARE = '__pwShare'

/**
 * Runs a combination in the browser. Modules are kept on the window by their hashed names, so each runs once however
 * many combinations hold it. A script that throws is reported, and the next one runs, as with tags of their own.
 */
export const RUNNER = `(function (imported, meta, functions, steps, share) {
  var modules = self.__pwModules || (self.__pwModules = {})
  function load(id) {
    var module = modules[id]
    if (!module.exports) {
      module.exports = {}
      try { module.run.call(void 0, module, load, meta) } catch (error) { module.errors = [error] }
    }
    if (module.errors) throw module.errors[0]
    return module.exports
  }
  for (var id in imported) modules[id] = { exports: Object.create(imported[id], { __esModule: { value: true } }) }
  for (id in functions) modules[id] = modules[id] || { run: functions[id] }
  steps.forEach(function (step) {
    try { step.call ? step.call(self, share) : load(step) } catch (error) { (self.reportError || console.error)(error) }
  })
})`

/**
 * Makes a name global: a `var` without further arguments, a function with `true`, and a constant or a `let` with its
 * accessors. Only a function replaces what the window has. It travels only with scripts that call it.
 */
export const SHARER = `(function (name, get, set) {
  function keep(value) {
    Reflect.defineProperty(self, name, { value: value, writable: true, enumerable: true, configurable: true })
  }
  if (get !== true && Object.hasOwnProperty.call(self, name)) return
  if (get && get.call) Object.defineProperty(self, name, { get: get, set: set || keep, configurable: true })
  else keep()
})`

/** What the modules of a combination import, directly or not, in the order in which it runs. */
export interface Needs {
  /** The small modules that travel along, the members themselves included. */
  readonly parts: Set<Part>
  /** The specifiers of modules that have a file of their own. */
  readonly files: Set<string>
}

export function needsOf(members: readonly Part[], partAt: (file: string) => Part | undefined): Needs {
  const needs: Needs = { parts: new Set(), files: new Set() }
  const visit = (part: Part): void => {
    if (part.type !== 'module' || needs.parts.has(part)) return
    needs.parts.add(part)
    for (const specifier of part.imports ?? []) {
      const imported = partAt(posix.join(posix.dirname(part.file), specifier))
      if (imported?.type === 'module') visit(imported)
      else needs.files.add(specifier)
    }
  }
  members.forEach(visit)
  return needs
}

/** The code of a combination. It is a module, unless a member is a classic script. */
export function joinScripts(
  members: readonly Part[],
  { parts, files }: Needs,
  { runner, sharer }: Pick<JoinIndex, 'runner' | 'sharer'>,
): string {
  const idOf = ({ file }: Part): string => JSON.stringify(`./${posix.basename(file)}`)
  const specifiers = Array.from(files, (specifier) => JSON.stringify(specifier))
  const imports = specifiers.map((specifier, index) => `import*as __pw${index} from${specifier};`)
  const meta = [...parts].some(({ code }) => code?.includes(META)) ? metaFor(members) : '{}'
  const imported = specifiers.map((specifier, index) => `${specifier}:__pw${index}`)
  const functions = Array.from(parts, (part) => `${idOf(part)}:${part.code}`)
  const steps = members.map((part) => (part.type === 'module' ? idOf(part) : part.code))
  const share = members.some(({ code }) => code?.includes(`${SHARE}(`)) ? `,${sharer}` : ''
  return `${imports.join('')}${runner}({${imported}},${meta},{${functions}},[${steps}]${share})\n`
}

function metaFor(members: readonly Part[]): string {
  return members.some(({ type }) => type === 'classic')
    ? '{url:document.currentScript.src}'
    : '{url:import.meta.url,resolve:import.meta.resolve}'
}
