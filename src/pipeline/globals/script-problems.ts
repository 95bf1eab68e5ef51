import type { PackageModule } from './package-module.ts'
import type { Declaration } from './script-facts.ts'
import type { ReadScript } from './script-reader.ts'

/** One script of a page, or of a project. */
export interface CheckedScript extends ReadScript {
  /** Absent for inline code. */
  readonly source?: string
  /** It runs without `type="module"`, so its top-level names are global. */
  readonly isClassic: boolean
  /** It is known to run before the page's modules. */
  readonly runsEarly: boolean
  /** It is in the import map, and so is there to be imported. */
  readonly isMapped?: boolean
  /** How a message names the place where the script has a name, such as `cart.ts:3`. */
  placeOf(name: string): string
}

/** Something that breaks a page. `message` ends with the cure. */
export interface ScriptProblem<Script> {
  readonly script: Script
  readonly message: string
}

const KEEP_APART =
  'Rename one, or make it a module, whose names are its own: add "export {}" to a file, or type="module" to inline code.'

/** `canMeet` tells whether two of the scripts can be on one page. */
export function findScriptProblems<Script extends CheckedScript>(
  scripts: readonly Script[],
  canMeet: (a: Script, b: Script) => boolean,
): ScriptProblem<Script>[] {
  const ofPackages = scripts.flatMap((script) => {
    const others = script.package && scripts.filter((other) => other !== script && canMeet(other, script))
    const message = script.package && packageProblem(script, script.package, others ?? [])
    return message ? { script, message } : []
  })
  return [
    ...findClashes(
      scripts.filter(({ isClassic }) => isClassic),
      canMeet,
    ),
    ...ofPackages,
  ]
}

/** One problem for each pair of scripts, however many names they share. */
function findClashes<Script extends CheckedScript>(
  scripts: readonly Script[],
  canMeet: (a: Script, b: Script) => boolean,
): ScriptProblem<Script>[] {
  const owners = new Map<string, Script[]>()
  return scripts.flatMap((script) => {
    const clashes = new Map<Script, { throws: string[]; replaces: string[] }>()
    for (const [name, declaration] of script.facts.declares) {
      const earlier = owners.get(name) ?? []
      owners.set(name, [...earlier, script])
      const outcomeWith = ({ facts }: Script) => outcomeOf(name, facts.declares.get(name), declaration)
      const other = earlier.find((owner) => outcomeWith(owner) && canMeet(owner, script))
      const outcome = other && outcomeWith(other)
      if (!outcome) continue
      const names = clashes.get(other) ?? { throws: [], replaces: [] }
      names[outcome].push(name)
      clashes.set(other, names)
    }
    return [...clashes].map(([other, { throws, replaces }]) => {
      const names = throws.length > 0 ? throws : replaces
      const [name = ''] = names
      const listed =
        names
          .slice(0, 5)
          .map((each) => `"${each}"`)
          .join(', ') + (names.length > 5 ? ' and more' : '')
      const effect =
        throws.length > 0 ? 'throws a SyntaxError and does not run' : "replaces the other's function"
      const message = `${other.placeOf(name)} and ${script.placeOf(name)} both declare ${listed} as a global. On a page with both, the later script ${effect}. ${KEEP_APART}`
      return { script, message }
    })
  })
}

function outcomeOf(
  name: string,
  a: Declaration | undefined,
  b: Declaration,
): 'throws' | 'replaces' | undefined {
  const kinds = [a?.kind, b.kind]
  if (kinds.includes('lexical')) return 'throws'
  // Compilers put helpers such as `_typeof` into every file, and any copy serves all.
  if (!kinds.includes('function') || kinds.includes('var') || /^_./.test(name)) return undefined
  return a?.code === b.code ? undefined : 'replaces'
}

function packageProblem(
  { source, isMapped }: CheckedScript,
  module: PackageModule,
  others: readonly CheckedScript[],
): string | undefined {
  const say = (trouble: string, otherCure = `import "${source}" in the script that uses it`): string => {
    const file = module.browserSource()
    const cure = file ? `Register "${file}" in its place, or ${otherCure}.` : `Remove it, and ${otherCure}.`
    return `The script "${source}" is ${module.format}${trouble}. ${cure}`
  }
  const isProvided = (name: string): boolean =>
    others.some(({ facts, isClassic, package: other }) =>
      other ? other.maySet(name) : facts.assigns.has(name) || (isClassic && facts.declares.has(name)),
    )
  for (const other of others) {
    // A package's module gets what it needs by importing it.
    if (other.package) continue
    for (const name of other.facts.needs) {
      if (!module.isMeantBy(name) || isProvided(name)) continue
      if (!module.maySet(name)) return say(` and sets no global, but ${other.placeOf(name)} uses "${name}"`)
      if (other.runsEarly && other.facts.needsAtOnce.has(name)) {
        return say(`, so it runs only after ${other.placeOf(name)} has asked for "${name}"`)
      }
    }
  }
  if (!module.isIdle || isMapped) return undefined
  if (module.format === 'CommonJS') return say(', which a browser cannot run')
  const isImported = others.some(({ facts }) => facts.imports.includes(source ?? ''))
  return isImported ? undefined : say(' that only exports: it sets no global and starts nothing')
}
