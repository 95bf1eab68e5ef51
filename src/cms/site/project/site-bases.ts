import { isObject } from '../../../base/configuration/index.ts'
import type { KeyPath } from '../../../base/text/index.ts'
import { toBool, toText } from '../../../languages/php/index.ts'
import { type ConditionContext, parseExpression } from '../../../languages/typoscript/index.ts'
import type { Row } from '../contract/index.ts'
import { listOf } from './yaml-files.ts'

/** Makes the error for a key of the file that is being read. */
export type Fail = (path: KeyPath, problem: string) => Error

/** The base of a site or a language: that of the first variant whose condition holds, or else its own. */
export function baseOf(
  values: Row,
  context: ConditionContext,
  fail: Fail,
): { origin: string | undefined; path: string } {
  const variants = listOf(values.baseVariants).filter(isObject)
  const index = variants.findIndex(({ condition }, at) => {
    try {
      return toBool(parseExpression(toText(condition))(context))
    } catch (error) {
      throw fail(
        ['baseVariants', at, 'condition'],
        `This condition cannot be decided. ${(error as Error).message}`,
      )
    }
  })
  const base = toText((variants[index] ?? values).base).trim() || '/'
  const path = index < 0 ? ['base'] : ['baseVariants', index, 'base']
  const unset = /%env\((.*?)\)%/.exec(base)?.[1]
  if (unset !== undefined) throw fail(path, `The base needs the environment variable ${unset}. Set it.`)
  const whole = withScheme(base)
  if (!/^(?:\/|https?:)/i.test(whole) || !URL.canParse(whole, 'http://localhost')) {
    throw fail(path, `The base "${base}" is neither a path such as /de/ nor a URL.`)
  }
  const url = new URL(whole, 'http://localhost')
  return { origin: whole.startsWith('/') ? undefined : url.origin, path: url.pathname.replace(/\/?$/, '/') }
}

/** People also write `//example.org/`, `example.org` and `de/`. */
function withScheme(base: string): string {
  if (/^\/(?!\/)|:\/\//.test(base)) return base
  const isHost = /^(?:\/\/|localhost\b|[^/]+[.:])/.test(base)
  if (!isHost) return `/${base}`
  const host = base.replace(/^\/\//, '')
  return `${host.startsWith('localhost') ? 'http' : 'https'}://${host}`
}
