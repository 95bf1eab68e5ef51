import { ConfigurationError } from '../../base/errors/index.ts'
import type { Invocation } from '../command.ts'
import { loadConfig } from '../config.ts'
import { withPagewright } from '../open-pagewright.ts'
import { choose } from '../parse-arguments.ts'

export async function run(invocation: Invocation): Promise<0> {
  choose('action', invocation.positionals[0], ['flush'])
  const tags = invocation.flags.tag
  await withPagewright(invocation, await loadConfig(invocation), async ({ cache }) => {
    if (cache.isInMemory) {
      const message =
        "Nothing was flushed: a memory cache cannot be reached from another process. Restart the app, or call pw.cache.flush() in it. If the app's cache is in Redis, give --redis <url>."
      throw new ConfigurationError(4640, message, {})
    }
    await (tags ? cache.flushByTags(tags) : cache.flush())
  })
  invocation.stdout.write(
    tags ? `Flushed the entries tagged ${tags.join(' or ')}.\n` : 'Flushed the cache.\n',
  )
  return 0
}
