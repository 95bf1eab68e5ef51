import type { SiteRequest } from '../../contract/index.ts'
import type { PathValue } from '../../request/index.ts'
import type { EnhancedRoute } from './read-enhancers.ts'

/** What a path says beside its page. */
export interface PathArguments {
  readonly values: readonly PathValue[]
  /** Endless other paths may say the same, as where a `fallbackValue` stands in. */
  readonly isLoose: boolean
}

/** The arguments that the rest of a path gives by this route, or `undefined` if it does not fit. */
export async function matchRoute(
  request: SiteRequest,
  { path, fixed }: EnhancedRoute,
  rest: string,
): Promise<PathArguments | undefined> {
  const words = path.match(rest)
  if (words === undefined) return undefined
  const values = fixed.map(([name, value]) => ({ name, value, isFree: false }))
  let isLoose = false
  for (const [
    index,
    { argument: name, mapper, fallback, default: preset = '' },
  ] of path.variables.entries()) {
    const word = words[index]
    const meaning = await mapper?.toValue(word ?? preset, request)
    if (word === undefined) {
      values.push({ name, value: meaning?.value ?? preset, isFree: false })
    } else if (mapper === undefined) {
      values.push({ name, value: word, isFree: true })
    } else {
      const value = meaning?.value ?? fallback
      if (value === undefined) return undefined
      if (value !== null) values.push({ name, value, isFree: false })
      isLoose ||= meaning === undefined || meaning.isLoose === true
    }
  }
  return { values, isLoose }
}
