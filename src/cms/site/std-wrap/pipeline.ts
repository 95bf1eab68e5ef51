import { eager, isThenable, type Work } from '../../../base/waiting/index.ts'
import { keysOf, preparedOnce } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer, StdWrapStep } from '../contract/index.ts'

/** Ends a level: its result is empty, and its remaining properties are skipped. */
export const STOP: unique symbol = Symbol('stop')

/** A value in the pipeline. A missing field is `null` until a step needs text, so that `ifNull` can tell. */
export type Content = string | null

type Outcome = Content | typeof STOP
type Steering = (content: Content, conf: Config, cObj: ContentObjectRenderer) => Work<Outcome>
type Step = StdWrapStep & { readonly steering?: Steering }
type Registry = ReadonlyMap<string, Step>

/** For each registry, what gives the steps of a level in the order in which they run. */
const planners = new WeakMap<Registry, (conf: Config) => readonly Step[]>()

/**
 * Runs the stdWrap properties of `conf` on the content, in the order of the site's registry. A `null` that no step has
 * touched comes out again.
 */
export function* runLevel(
  content: Content,
  conf: Config | undefined,
  cObj: ContentObjectRenderer,
): Work<Content> {
  if (conf === undefined) return content
  // `cache` goes around a whole level. The renderer sees to that, and comes back without it.
  if (conf['cache.'] !== undefined) return yield* cObj.eager.stdWrap(content ?? '', conf)
  let result = content
  for (const step of plannerOf(cObj.request.site.registries.stdWrap)(conf)) {
    const given = step.steering ? yield* step.steering(result, conf, cObj) : step(result ?? '', conf, cObj)
    const outcome = (isThenable(given) ? yield given : given) as Outcome
    if (outcome === STOP) return ''
    result = outcome
  }
  return result
}

/** A step that is work, and may see or give `null`, or end its level. Outside the pipeline it works as any other. */
export function steeringStep(steering: Steering): StdWrapStep {
  const step: StdWrapStep = eager(function* (content, conf, cObj) {
    const outcome = yield* steering(content, conf, cObj)
    return typeof outcome === 'string' ? outcome : ''
  })
  return Object.assign(step, { steering })
}

function plannerOf(registry: Registry): (conf: Config) => readonly Step[] {
  const known = planners.get(registry)
  if (known) return known
  const ranks = new Map([...registry.keys()].map((name, rank) => [name, rank]))
  const planner = preparedOnce((conf) =>
    keysOf(conf)
      .sort((a, b) => (ranks.get(a) ?? 0) - (ranks.get(b) ?? 0))
      .map((name) => registry.get(name))
      .filter((step) => step !== undefined),
  )
  planners.set(registry, planner)
  return planner
}
