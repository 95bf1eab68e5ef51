import type { IncomingMessage, ServerResponse } from 'node:http'

/**
 * Express changes the prototype of each request and response, after which V8 makes them a new hidden class for
 * every property that is added, and no inline cache ever hits. Deleting a property turns an object into a hash
 * table, which all requests share one class for. That pays for our own additions, and speeds up Node's and Express's.
 */
export function shareShapes(req: IncomingMessage, res: ServerResponse): void {
  readd(req, 'url')
  readd(res, 'sendDate')
}

function readd<Target extends object>(target: Target, name: keyof Target): void {
  const value = target[name]
  delete target[name]
  target[name] = value
}
