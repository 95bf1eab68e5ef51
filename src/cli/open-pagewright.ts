import { createPagewright, type Pagewright } from '../pagewright.ts'
import { CommandLineError, type Invocation } from './command.ts'
import type { Config } from './config.ts'

/** Runs `work` on the app's Pagewright, with the cache that `--redis` names, and closes that cache. */
export async function withPagewright<Result>(
  invocation: Invocation,
  config: Config,
  work: (pagewright: Pagewright) => Promise<Result>,
): Promise<Result> {
  const pagewright = openPagewright(invocation.flags.redis?.[0], config)
  try {
    return await work(pagewright)
  } finally {
    await pagewright.cache.close()
  }
}

function openPagewright(redis: string | undefined, { folder, pagewright, site, sync }: Config): Pagewright {
  const given = pagewright ?? site?.pagewright ?? sync?.pagewright ?? {}
  if ('createPage' in given) {
    if (redis === undefined) return given
    const message =
      '--redis cannot redirect the instance that the config exports. Export its options instead: pagewright = { cache }.'
    throw new CommandLineError(4622, message, {})
  }
  const cache = redis === undefined ? given.cache : { prefix: given.cache?.prefix, redis }
  return createPagewright({ root: site?.root ?? folder, extensions: site?.extensions, ...given, cache })
}
