import { keysOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer, StdWrapStep } from '../contract/index.ts'

/** Ends a level: its result is empty, and its remaining properties are skipped. */
export const STOP: unique symbol = Symbol('stop')

/** A value in the pipeline. A missing field is `null` until a step needs text, so that `ifNull` can tell. */
export type Content = string | null

type Outcome = Content | typeof STOP
type Steering = (content: Content, conf: Config, cObj: ContentObjectRenderer) => Outcome | Promise<Outcome>
type Step = StdWrapStep & { readonly steering?: Steering }
type Registry = ReadonlyMap<string, Step>

/** The properties of a registry by their rank, and those of each tree node in the order in which they run. */
type Plans = { ranks: ReadonlyMap<string, number>; byNode: WeakMap<Config, readonly string[]> }

const plansByRegistry = new WeakMap<Registry, Plans>()

/** Runs the stdWrap properties of `conf` on the content, in the order of the site's registry. */
export async function applyStdWrap(
  content: string,
  conf: Config | undefined,
  cObj: ContentObjectRenderer,
): Promise<string> {
  return (await runLevel(content, conf, cObj)) ?? ''
}

/** As {@link applyStdWrap}, but a `null` that no step has touched comes out again. */
export async function runLevel(
  content: Content,
  conf: Config | undefined,
  cObj: ContentObjectRenderer,
): Promise<Content> {
  if (conf === undefined) return content
  // `cache` goes around a whole level. The renderer sees to that, and comes back without it.
  if (conf['cache.'] !== undefined) return cObj.stdWrap(content ?? '', conf)
  const registry: Registry = cObj.request.site.registries.stdWrap
  let result = content
  for (const name of planOf(conf, registry)) {
    const step = registry.get(name)
    if (!step) continue
    const outcome = await (step.steering ? step.steering(result, conf, cObj) : step(result ?? '', conf, cObj))
    if (outcome === STOP) return ''
    result = outcome
  }
  return result
}

/** A step that may see or give `null`, or end its level. Outside the pipeline it works as any other. */
export function steeringStep(steering: Steering): StdWrapStep {
  const step: StdWrapStep = async (content, conf, cObj) => {
    const outcome = await steering(content, conf, cObj)
    return typeof outcome === 'string' ? outcome : ''
  }
  return Object.assign(step, { steering })
}

function planOf(conf: Config, registry: Registry): readonly string[] {
  const { ranks, byNode } = plansOf(registry)
  const known = byNode.get(conf)
  if (known) return known
  const plan = keysOf(conf)
    .filter((name) => ranks.has(name))
    .sort((a, b) => (ranks.get(a) ?? 0) - (ranks.get(b) ?? 0))
  // Parsed trees are frozen. An object that a user function made may change before its next use.
  if (Object.isFrozen(conf)) byNode.set(conf, plan)
  return plan
}

function plansOf(registry: Registry): Plans {
  const known = plansByRegistry.get(registry)
  if (known?.ranks.size === registry.size) return known
  const plans = {
    ranks: new Map([...registry.keys()].map((name, rank) => [name, rank])),
    byNode: new WeakMap(),
  }
  plansByRegistry.set(registry, plans)
  return plans
}
