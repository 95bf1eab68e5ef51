import type { ServerResponse } from 'node:http'
import { SyncError, type SyncErrorReason } from '../sync-error.ts'
import type { ApiResponse } from './http-events.ts'
import { RequestError } from './request-error.ts'

const STATUS_BY_REASON: Record<SyncErrorReason, number> = {
  forbidden: 403,
  missing: 404,
  unknown: 404,
  conflict: 409,
  tooLarge: 413,
  invalid: 422,
}

/** The answer to a mistake of the sender. Any other error is thrown on, since its message is not for outsiders. */
export function refusalFor(error: unknown): ApiResponse {
  if (error instanceof RequestError) {
    const { status, headers = {} } = error.details
    return {
      status,
      headers: { ...headers },
      body: { success: false, code: error.code, message: error.message },
    }
  }
  if (!(error instanceof SyncError)) throw error
  const { reason, table, remoteId, field } = error.details
  // With a field, the address was right and the data is wrong.
  const status = STATUS_BY_REASON[reason === 'unknown' && field !== undefined ? 'invalid' : reason]
  const body = { success: false, code: error.code, message: error.message, table, remoteId, field }
  return { status, headers: {}, body }
}

export function internalFailure(): ApiResponse {
  const message = "The request failed on the server. The reason is in the server's log."
  return { status: 500, headers: {}, body: { success: false, message } }
}

export function send(res: ServerResponse, { status, headers, body }: ApiResponse): void {
  // Another middleware, such as a timeout, may have answered meanwhile.
  if (res.headersSent) return
  const json = JSON.stringify(body)
  res.setHeader('Content-Type', 'application/json; charset=utf-8')
  res.setHeader('X-Content-Type-Options', 'nosniff')
  res.setHeader('Cache-Control', 'no-store')
  for (const [name, value] of Object.entries(headers)) res.setHeader(name, value)
  res.setHeader('Content-Length', Buffer.byteLength(json))
  res.writeHead(status).end(json)
}
