import { PagewrightError } from '../../../base/errors/index.ts'

/**
 * Refuses a request with a status and a message that the sender may see.
 *
 * @example
 * api.events.on(HttpRequestRouterHandleByEvent, (event) => {
 *   if (event.getEntryPointParts()[0] === 'pages') throw new RequestError(90001, 'Pages are closed.', { status: 403 })
 * })
 */
export class RequestError extends PagewrightError<{ status: number; headers?: Record<string, string> }> {}
