import { BoundedMap } from '../bounded-map.ts'
import { type BuildContext, readSource, type StyleSettings } from '../build-context.ts'
import { BuildInputs } from '../build-inputs.ts'
import { isSass } from '../paths/file-types.ts'
import { compileSass } from './compile-sass.ts'
import type { CompiledStyle } from './compiled-style.ts'
import { runPostcss } from './run-postcss.ts'

interface Compilation {
  readonly style: CompiledStyle
  readonly inputs: BuildInputs
}

const MAX_KEPT = 500

/** By app. Compiling takes up to seconds, and one file is asked for by each script that imports it. */
const kept = new WeakMap<StyleSettings, BoundedMap<string, Compilation>>()

/** One file after Sass and the project's PostCSS config. Its `@import` rules and URLs are still as written. */
export function compileStyle(file: string, context: BuildContext): CompiledStyle {
  const compilations = kept.get(context.styles) ?? new BoundedMap(MAX_KEPT)
  kept.set(context.styles, compilations)
  let compilation = compilations.get(file)
  if (compilation === undefined || compilation.inputs.haveChanged()) {
    const own = { ...context, inputs: new BuildInputs() }
    const source = isSass(file) ? compileSass(file, own) : { css: readSource(file, own), maps: [] }
    compilation = { style: runPostcss(source, file, own), inputs: own.inputs }
    if (compilation.style.maps.length > 0) compilations.set(file, compilation)
  }
  context.inputs.include(compilation.inputs)
  return compilation.style
}
