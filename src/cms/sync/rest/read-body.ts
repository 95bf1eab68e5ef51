import type { IncomingMessage } from 'node:http'
import { finished } from 'node:stream'
import { setImmediate } from 'node:timers/promises'
import { ConfigurationError } from '../../../base/errors/index.ts'
import { decodeText, nestsDeeperThan } from '../../../base/text/index.ts'
import { parseInSlices } from './parse-in-slices.ts'
import { RequestError } from './request-error.ts'

const DEEPEST_NESTING = 64

/** The request's JSON, or `undefined` if it has no body. An earlier body parser may have read it already. */
export async function readBody(req: IncomingMessage, limit: number): Promise<unknown> {
  if (Number(req.headers['content-length']) > limit) throw tooLarge(limit)
  const body = await (req.readableEnded ? takeParsedBody(req) : parseBytes(req, await readBytes(req, limit)))
  if (nestsDeeperThan(DEEPEST_NESTING, body)) {
    const message = `The body is nested more than ${DEEPEST_NESTING} levels deep. Send flatter data.`
    throw new RequestError(4524, message, { status: 400 })
  }
  return body
}

function takeParsedBody(req: IncomingMessage & { body?: unknown }): unknown {
  const { body, headers } = req
  if (headers['content-length'] === '0') return undefined
  // Fastify and Koa keep what they have parsed on objects of their own.
  if (body === undefined && req.readableDidRead) {
    const message =
      'Other code has read the body, and left no req.body. Mount recordApi() before the body parser.'
    throw new ConfigurationError(4526, message, {})
  }
  if (Buffer.isBuffer(body)) return parseBytes(req, body)
  if (typeof body === 'string') return parseJson(body)
  if (/json/i.test(headers['content-type'] ?? '')) return body
  const message = 'The body was read as a form. Send it with "Content-Type: application/json".'
  throw new RequestError(4520, message, { status: 400 })
}

function readBytes(req: IncomingMessage, limit: number): Promise<Buffer> {
  if ((req.headers['content-encoding'] ?? 'identity') !== 'identity') {
    const headers = { 'Accept-Encoding': 'identity' }
    throw new RequestError(4521, 'The body is compressed. Send it as plain JSON.', { status: 415, headers })
  }
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = []
    let size = 0
    const collect = (chunk: Buffer): void => {
      size += chunk.length
      chunks.push(chunk)
      if (size <= limit) return
      // The rest flows on unread: closing the connection now would keep the answer from the sender.
      req.off('data', collect)
      chunks.length = 0
      reject(tooLarge(limit))
    }
    finished(req.on('data', collect).resume(), (error) => {
      if (error) reject(new RequestError(4522, 'The body broke off. Send it again.', { status: 400 }))
      else resolve(Buffer.concat(chunks))
    })
  })
}

async function parseBytes(req: IncomingMessage, bytes: Buffer): Promise<unknown> {
  // Joining a large body and decoding it each take a while.
  await setImmediate()
  const charset = /charset="?([\w-]+)/i.exec(req.headers['content-type'] ?? '')?.[1]
  return parseJson(decodeText(bytes, charset))
}

async function parseJson(text: string): Promise<unknown> {
  try {
    return text.trim() === '' ? undefined : await parseInSlices(text)
  } catch (cause) {
    const message = `The body is not valid JSON. ${(cause as SyntaxError).message}`
    throw new RequestError(4523, message, { status: 400 }, { cause })
  }
}

function tooLarge(limit: number): RequestError {
  const message = `The body is larger than ${limit} bytes. Send smaller batches, or raise limits.bodySize.`
  return new RequestError(4525, message, { status: 413 })
}
