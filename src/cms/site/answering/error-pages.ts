import { isObject } from '../../../base/configuration/index.ts'
import { toText } from '../../../languages/php/index.ts'
import { EMPTY_TREE, treeFrom } from '../../../languages/typoscript/index.ts'
import type { Row } from '../contract/index.ts'
import { listOf } from '../project/index.ts'
import { createRenderer, warnOnce } from '../renderer/index.ts'
import { isLoggedIn, type Visit } from '../request/index.ts'
import { type Answer, type Forward, isAnswer, plainText, redirect } from './answer.ts'
import { urlOfLink } from './link-url.ts'

type Status = 403 | 404

interface Failure {
  readonly status: Status
  readonly visit: Visit
  readonly forward: Forward
}

/** Gives the answer, or says why it has none. */
type Handler = (entry: Row, failure: Failure) => Promise<Answer | string>

const MESSAGES = { 403: 'You may not see this page.', 404: 'This page does not exist.' }

const HANDLERS: Readonly<Record<string, Handler>> = {
  async Page({ errorContentSource }, { status, visit, forward }) {
    const url = await urlOfLink(errorContentSource, visit)
    let answer = url && (await forward(url))
    if (!isAnswer(answer) || answer.status !== 200) answer = undefined
    return answer
      ? { ...answer, status }
      : `${toText(errorContentSource)} is no visible page of this project.`
  },

  async Fluid(entry, { status, visit }) {
    const conf = {
      file: toText(entry.errorFluidTemplate),
      layoutRootPath: toText(entry.errorFluidLayoutsRootPath),
      partialRootPath: toText(entry.errorFluidPartialsRootPath),
      'variables.': { message: 'TEXT', 'message.': { value: MESSAGES[status] } },
    }
    return html(await createRenderer(visit, {}, '').render('FLUIDTEMPLATE', treeFrom(conf)), status, visit)
  },

  async LoginRedirect({ loginRedirectTarget, loginRedirectParameter }, { status, visit }) {
    if (status !== 403) return 'LoginRedirect is for the errorCode 403.'
    // Another login would not help.
    if (isLoggedIn(visit.groups)) return plainText(visit, status, MESSAGES[status])
    const url = await urlOfLink(loginRedirectTarget, visit)
    if (url === undefined) return `${toText(loginRedirectTarget)} is no visible page.`
    const query = visit.queryString()
    url.searchParams.set(
      toText(loginRedirectParameter) || 'return_url',
      visit.url.href + (query && `?${query}`),
    )
    return redirect(visit, 302, url.href)
  },

  async PHP({ errorPhpClassFQCN }, { status, visit }) {
    const name = toText(errorPhpClassFQCN)
    if (!visit.site.userFunctions.has(name)) {
      return `${name} is PHP. Add a function of that name that gives HTML to "userFunctions" of createSite().`
    }
    return html(
      await createRenderer(visit, {}, '').callUserFunction(name, EMPTY_TREE, String(status)),
      status,
      visit,
    )
  },
}

export const ERROR_HANDLERS: readonly string[] = Object.keys(HANDLERS)

/** What `errorHandling` in `config.yaml` answers. A 404 without a handler is left to the app. */
export async function answerFailure(failure: Failure): Promise<Answer | undefined> {
  const { status, visit } = failure
  const { site } = visit
  const entries = listOf(site.configuration?.values.errorHandling).filter(isObject)
  const entryFor = (code: number): Row | undefined =>
    entries.findLast(({ errorCode }) => Number(errorCode) === code)
  const entry = entryFor(status) ?? entryFor(0)
  if (entry !== undefined) {
    const name = toText(entry.errorHandler)
    const handler = Object.hasOwn(HANDLERS, name) ? HANDLERS[name] : undefined
    const answer = (await handler?.(entry, failure)) ?? `"${name}" is none of ${ERROR_HANDLERS.join(', ')}.`
    if (typeof answer !== 'string') return answer
    warnOnce(
      site,
      `The error handler for ${status} of the site "${site.configuration?.identifier}" is skipped: ${answer}`,
    )
  }
  return status === 403 ? plainText(visit, status, MESSAGES[status]) : undefined
}

function html(body: string, status: Status, { audience, input }: Visit): Answer {
  audience.isPersonal ||= input.hasReadArbitraryValue
  return { status, headers: {}, body, needsTags: true, audience }
}
