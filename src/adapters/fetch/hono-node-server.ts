// All that relies on @hono/node-server, by which Hono and other fetch handlers run on Node. Without it, or if it
// changes, these functions find nothing, and the adapters take the way that needs only the web's standards.
import { IncomingMessage, type ServerResponse } from 'node:http'

export interface NodeObjects {
  readonly incoming: IncomingMessage
  readonly outgoing: ServerResponse
}

/** Node's own request and response, which it passes beside the Request. Early Hints and Vite's socket need them. */
export function nodeObjectsIn(bindings: unknown): NodeObjects | undefined {
  const { incoming, outgoing } = (bindings ?? {}) as Partial<NodeObjects>
  const isNodes =
    incoming instanceof IncomingMessage || (incoming as IncomingMessage | undefined)?.httpVersionMajor === 2
  return isNodes && outgoing !== undefined ? (bindings as NodeObjects) : undefined
}

/**
 * The text that a Response was made from. The server replaces the global class by one that keeps it under a symbol.
 * Reading `body` instead builds a real Response and a stream, which costs more than all the rest of a request.
 */
export function keptTextOf(response: Response): string | undefined {
  const key = Object.getOwnPropertySymbols(response).find(({ description }) => description === 'cache')
  const [status, body] = key === undefined ? [] : Array.from<unknown>(Reflect.get(response, key) ?? [])
  return status === response.status && typeof body === 'string' ? body : undefined
}
