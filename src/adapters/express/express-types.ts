import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Next } from '../../http/index.ts'

// The little that is needed of Express, so that the package's types depend on neither version of it.

export type RenderCallback = (error: Error | null, html?: string) => void

export interface ExpressApp {
  readonly parent?: ExpressApp
  readonly locals: { asset?: unknown }
  get(setting: string): unknown
}

export interface ExpressRequest extends IncomingMessage {
  readonly app: ExpressApp
  readonly baseUrl: string
  readonly originalUrl: string
  readonly protocol: string
  readonly hostname: string | undefined
  readonly next?: Next | undefined
}

export interface ExpressResponse extends ServerResponse {
  readonly app: ExpressApp
  readonly locals: Record<string, unknown>
  send(body?: unknown): this
  render(view: string, options?: object | RenderCallback, callback?: RenderCallback): void
}
