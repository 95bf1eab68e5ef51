import type { OutgoingHttpHeader, ServerResponse } from 'node:http'

export interface Write {
  readonly data: string | Buffer | undefined
  readonly callback: (() => void) | undefined
}

/** Reads the arguments of `write()` or `end()`. Gives `undefined` for a chunk that Node itself would refuse. */
export function readWrite(args: readonly unknown[]): Write | undefined {
  const [given, encoding] = args
  const callback = args.find((argument) => typeof argument === 'function') as Write['callback']
  if (typeof given === 'string') {
    const isText = typeof encoding !== 'string' || encoding === 'utf8'
    return { data: isText ? given : Buffer.from(given, encoding as BufferEncoding), callback }
  }
  // A copy, because the writer may use its buffer again as soon as its callback has run.
  if (given instanceof Uint8Array) return { data: Buffer.from(given), callback }
  return given === undefined || given === null || given === callback
    ? { data: undefined, callback }
    : undefined
}

/** Does all that `writeHead()` does with its arguments, short of fixing the headers for good. */
export function applyHead(res: ServerResponse, [status, second, third]: readonly unknown[]): void {
  res.statusCode = Number(status)
  if (typeof second === 'string') res.statusMessage = second
  const pairs = headerPairs(typeof second === 'string' ? third : (second ?? third))
  for (const [name] of pairs) if (res.hasHeader(name)) res.removeHeader(name)
  for (const [name, value] of pairs) res.appendHeader(name, value as string)
}

type HeaderPair = [name: string, value: OutgoingHttpHeader]

function headerPairs(headers: unknown): HeaderPair[] {
  if (!Array.isArray(headers)) return Object.entries(headers ?? {})
  if (Array.isArray(headers[0])) return headers
  return headers.flatMap((name, index): HeaderPair[] => (index % 2 === 0 ? [[name, headers[index + 1]]] : []))
}
