import { hash } from 'node:crypto'
import { inspect } from 'node:util'
import { EntryRules } from '../../cache/index.ts'
import {
  defineViewHelper,
  type Fluid,
  type FluidOptions,
  type NodeAddress,
  type Services,
  type ViewHelperContext,
  type ViewHelpers,
} from '../../languages/fluid/index.ts'
import { commaList, entries, isArray, toText, values } from '../../languages/php/index.ts'
import type { PageRenderer } from '../../page-renderer/index.ts'

/** What an entry stores of an `f:cache.hole`. */
interface StoredHole {
  readonly address: NodeAddress
  readonly arguments: Readonly<Record<string, unknown>>
}

/** What the template has on this request, outside everything that is cached. */
interface Surroundings {
  readonly variables: Readonly<Record<string, unknown>>
  readonly services: Services
}

/** `f:cache` and `f:cache.hole` for the engine that is made with these options. */
export function createCacheViewHelpers(options: FluidOptions, getFluid: () => Fluid): ViewHelpers {
  // An app can have several engines, and each process must give a hole to the same one.
  const description = inspect(options, { depth: 3, sorted: true, maxArrayLength: null })
  const holeName = `fluid:${hash('sha256', description).slice(0, 16)}`

  function defineHole({ environment: { holes } }: PageRenderer): void {
    if (holes.has(holeName)) return
    holes.define<StoredHole>(
      holeName,
      (page, hole, _req, context) => {
        const { variables, services } = (context ?? {}) as Partial<Surroundings>
        const locals = page.scope.rootPage.host?.call.locals?.()
        const all = { ...locals, ...variables, ...hole.arguments }
        return getFluid().renderAt(hole.address, all, { page, services })
      },
      { accepts: (hole) => getFluid().canRenderAt(hole?.address) },
    )
  }

  const cache = defineViewHelper({
    arguments: { key: { type: 'string', required: true }, ttl: { type: 'number' }, tags: { type: 'mixed' } },
    escapeOutput: false,
    async: true,
    render({ key, ttl, tags }, context) {
      const page = context.findPage()
      if (page === undefined) return context.renderChildren()
      defineHole(page)
      const { usedFiles, services } = context
      // The lookup compares the entry with the templates that are running.
      page.active.scope.dependOn(usedFiles)
      const options = { ttl, tags: listOf(tags), holeContext: surroundingsOf(context) }
      return page.cached(key, options, async (fragment) => {
        fragment.scope.dependOn(usedFiles)
        // A site says which records the template's variables were made from.
        if (services.variableRules instanceof EntryRules) fragment.scope.rules.include(services.variableRules)
        return toText(await context.renderChildren({ page: fragment }))
      })
    },
  })

  const hole = defineViewHelper({
    arguments: { arguments: { type: 'array', default: {} } },
    escapeOutput: false,
    async: true,
    render(args, context) {
      const variables = Object.fromEntries(entries(args.arguments))
      const page = context.findPage()
      if (page === undefined) return context.renderChildren({ variables })
      defineHole(page)
      const stored: StoredHole = { address: context.address, arguments: variables }
      return page.active.scope.hole(holeName, stored, surroundingsOf(context))
    },
  })

  return { cache, 'cache.hole': hole }
}

function surroundingsOf({ variables, services }: ViewHelperContext): Surroundings {
  return { variables: variables.all(), services }
}

/** Tags are an array, or text with commas between them. */
function listOf(tags: unknown): string[] {
  if (!isArray(tags)) return commaList(toText(tags))
  return values(tags)
    .map((tag) => toText(tag).trim())
    .filter((tag) => tag !== '')
}
