import { createHash, timingSafeEqual } from 'node:crypto'
import { isObject } from '../../../base/configuration/index.ts'
import { ConfigurationError } from '../../../base/errors/index.ts'
import { checkUser, type User } from '../../data-handler/index.ts'
import { RequestError } from './request-error.ts'

const FITS_A_HEADER = /^[\x21-\x7e]+$/
/** What `{ [process.env.TOKEN]: user }` gives when the variable is not set. */
const MISSING_VALUES = ['', 'undefined', 'null']

/** The bearer tokens of an API. Only their digests are kept, and no message repeats one. */
export class Tokens {
  readonly #entries: readonly { digest: Buffer; user: User }[]

  constructor(tokens: unknown) {
    const entries = isObject(tokens) ? Object.entries(tokens) : []
    if (entries.length === 0) {
      const message =
        'recordApi() does not start without tokens. Give it tokens: { [token]: { admin: true } }.'
      throw new ConfigurationError(4501, message, {})
    }
    this.#entries = entries.map(([token, user]) => {
      checkToken(token)
      checkUser(user)
      return { digest: digestOf(token), user }
    })
  }

  /** The user that an Authorization header stands for. */
  authenticate(header = ''): User {
    const token = /^Bearer +(\S+)$/i.exec(header)?.[1]
    if (token === undefined) {
      const headers = { 'WWW-Authenticate': 'Bearer realm="records"' }
      throw new RequestError(4510, 'Send the header "Authorization: Bearer <token>".', {
        status: 401,
        headers,
      })
    }
    // Digests are equally long and all are compared, so the time taken says nothing about any token.
    const digest = digestOf(token)
    const [match] = this.#entries.filter((entry) => timingSafeEqual(entry.digest, digest))
    if (match === undefined) {
      const headers = { 'WWW-Authenticate': 'Bearer realm="records", error="invalid_token"' }
      throw new RequestError(4511, 'The bearer token is not one that this API knows.', {
        status: 401,
        headers,
      })
    }
    return match.user
  }
}

function checkToken(token: string): void {
  if (MISSING_VALUES.includes(token)) {
    const message = `recordApi() got "${token}" as a token. Set the environment variable that should hold it.`
    throw new ConfigurationError(4502, message, {})
  }
  if (!FITS_A_HEADER.test(token)) {
    const message =
      'A token of recordApi() cannot be sent in a header. Use printable ASCII, without spaces or line breaks.'
    throw new ConfigurationError(4503, message, {})
  }
}

function digestOf(token: string): Buffer {
  return createHash('sha256').update(token).digest()
}
