import { type IncomingMessage, type RequestOptions, request } from 'node:http'
import { text } from 'node:stream/consumers'
import { setTimeout } from 'node:timers/promises'

const PAUSE_MS = 5

/** Not `fetch`, whose first call takes long enough to be mistaken for a slow answer. */
export async function textAt(url: string, options: RequestOptions = {}, sent?: string): Promise<string> {
  const response = await new Promise<IncomingMessage>((resolve, reject) =>
    request(url, options, resolve).on('error', reject).end(sent),
  )
  const body = await text(response)
  if (response.statusCode !== 200) throw new Error(`${url} gave ${response.statusCode}: ${body}`)
  return body
}

/** Gives how long each check took. */
export async function pollUntil(work: Promise<unknown>, check: () => Promise<unknown>): Promise<number[]> {
  const ended = work.then(() => true)
  const times: number[] = []
  do {
    const start = performance.now()
    await check()
    times.push(performance.now() - start)
  } while (!(await Promise.race([ended, setTimeout(PAUSE_MS, false)])))
  return times
}
