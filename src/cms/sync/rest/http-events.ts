import type { IncomingMessage } from 'node:http'

/** What the API is asked. The token has been checked, so changing `headers` does not change the user. */
export interface ApiRequest {
  method: string
  headers: IncomingMessage['headers']
  /** The parsed JSON, or `undefined` without a body. */
  body: unknown
}

/** What the API answers. `body` is sent as JSON. */
export interface ApiResponse {
  status: number
  headers: Record<string, string>
  body: { success: boolean; [name: string]: unknown }
}

/** Fires when a request has been let in and read, before it becomes operations. */
export class HttpRequestRouterHandleByEvent {
  #request: ApiRequest
  #entryPointParts: readonly string[]

  constructor(request: ApiRequest, entryPointParts: readonly string[]) {
    this.#request = request
    this.#entryPointParts = entryPointParts
  }

  getRequest(): ApiRequest {
    return this.#request
  }

  setRequest(request: ApiRequest): void {
    this.#request = request
  }

  /** The decoded parts of the path below the mount, such as `['tt_content', 'intro']`. */
  getEntryPointParts(): readonly string[] {
    return this.#entryPointParts
  }

  setEntryPointParts(entryPointParts: readonly string[]): void {
    this.#entryPointParts = entryPointParts
  }
}

/** Fires before an answer is sent, be it a success or not. */
export class HttpResponseEvent {
  #response: ApiResponse

  constructor(response: ApiResponse) {
    this.#response = response
  }

  getResponse(): ApiResponse {
    return this.#response
  }

  setResponse(response: ApiResponse): void {
    this.#response = response
  }
}
