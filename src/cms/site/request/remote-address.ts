import type { IncomingMessage } from 'node:http'

/** The visitor's IP address, or `''`. Express knows the one behind a trusted proxy. */
export function remoteAddressOf(req: (IncomingMessage & { readonly ip?: string }) | undefined): string {
  return req?.ip ?? req?.socket.remoteAddress ?? ''
}
