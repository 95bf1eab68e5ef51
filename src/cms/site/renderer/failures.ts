import { randomBytes } from 'node:crypto'
import { PagewrightError } from '../../../base/errors/index.ts'
import { toBool } from '../../../languages/php/index.ts'
import {
  childrenOf,
  type Position,
  positionOf,
  valueOf,
  whereIs,
} from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'

const APOLOGY = 'This part of the page could not be shown. Code: %s'

/** A content object failed. `cause` is what it threw, and the details say where it is written. */
export class RenderingError extends PagewrightError<{ contentObject: string } & Partial<Position>> {}

interface Failure {
  readonly name: string
  readonly conf: Config
  readonly cObj: ContentObjectRenderer
  readonly mustPassOn?: boolean
}

/** The text that stands in for a failed content object. Where the exception handler is off, it throws. */
export function handleFailure(thrown: unknown, failure: Failure): string {
  const { conf, cObj, mustPassOn } = failure
  const { site, config, url } = cObj.request
  const error = thrown instanceof RenderingError ? thrown : describe(thrown, failure)
  // Also when it throws, since a user function may catch that.
  cObj.page.disableCache()
  const setting = valueOf(conf, 'exceptionHandler') ?? valueOf(config, 'contentObjectExceptionHandler')
  const isHandled = setting === undefined ? site.mode === 'production' : toBool(setting)
  if (mustPassOn || !isHandled) throw error

  const code = randomBytes(6).toString('hex')
  const { cause } = error
  const stack = cause instanceof Error && !(cause instanceof PagewrightError) ? `\n${cause.stack}` : ''
  site.logger.error(`${error.message} [${url.pathname}, code ${code}]${stack}`)
  const apology =
    valueOf(childrenOf(conf, 'exceptionHandler'), 'errorMessage') ??
    valueOf(childrenOf(config, 'contentObjectExceptionHandler'), 'errorMessage')
  return (apology ?? APOLOGY).replaceAll('%s', code)
}

function describe(cause: unknown, { name, conf, cObj }: Failure): RenderingError {
  const record = cObj.table === '' ? '' : ` for ${cObj.table}:${cObj.data.uid}`
  const message = `${name}${whereIs(conf)} failed${record}: ${cause instanceof Error ? cause.message : String(cause)}`
  return new RenderingError(5112, message, { contentObject: name, ...positionOf(conf) }, { cause })
}
