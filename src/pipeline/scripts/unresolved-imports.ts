import { BuildInputs } from '../build-inputs.ts'
import type { Reference, SourcePaths } from '../paths/source-paths.ts'
import type { SourceRequest } from '../source-resolver.ts'

/** The error for each bare import that is in no package, by its specifier. */
export class UnresolvedImports extends Map<string, Error> {
  readonly references: readonly Reference[]

  private constructor(references: readonly Reference[]) {
    super()
    this.references = references
  }

  /** Undefined if there are none. */
  static of(
    references: readonly Reference[],
    paths: SourcePaths,
    request: SourceRequest,
  ): UnresolvedImports | undefined {
    if (references.length === 0) return undefined
    const errors = new UnresolvedImports(references)
    for (const reference of references) {
      if (!errors.has(reference.specifier)) errors.set(reference.specifier, paths.missing(reference, request))
    }
    return errors
  }

  /** The places where a mend would be: the importing files, and those where the packages were looked for. */
  watch(paths: SourcePaths, request: SourceRequest): BuildInputs {
    const inputs = new BuildInputs()
    for (const reference of this.references) {
      inputs.readBytes(reference.from)
      paths.follow(reference, request, inputs)
    }
    return inputs
  }
}
