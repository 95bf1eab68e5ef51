import { validateHeaderName, validateHeaderValue } from 'node:http'
import { toBool } from '../../../languages/php/index.ts'
import { childrenOf, numericKeysOf } from '../../../languages/typoscript/index.ts'
import type { ContentObjectRenderer } from '../contract/index.ts'

/** A response's status, and its headers by their names in lower case. */
export interface ResponseHead {
  status: number
  readonly headers: Record<string, string[]>
}

/** The status and the headers that `config.additionalHeaders` asks for. */
export async function responseHeadOf(cObj: ContentObjectRenderer): Promise<ResponseHead> {
  const { config, language } = cObj.request
  const headers = new Map([['content-type', ['text/html; charset=utf-8']]])
  if (!toBool(config.disableLanguageHeader)) headers.set('content-language', [language.locale])
  let status = 200
  const list = childrenOf(config, 'additionalHeaders')
  for (const key of numericKeysOf(list)) {
    const conf = childrenOf(list, key)
    const line = (await cObj.value(conf, 'header')).trim()
    if (line === '') continue
    const statusInLine = /^HTTP\/[\d.]+ (\d{3})/.exec(line)?.[1]
    const code = statusInLine ?? (await cObj.value(conf, 'httpResponseCode'))
    if (/^[2-5]\d\d$/.test(code)) status = Number(code)
    if (statusInLine !== undefined) continue
    const header = parseHeader(line)
    if (header === undefined) {
      cObj.warn('This header is left out. Write it as "Name: value", on one line.', conf, 'header')
      continue
    }
    const kept = toBool(await cObj.value(conf, 'replace', '1')) ? [] : (headers.get(header.name) ?? [])
    headers.set(header.name, [...kept, header.value])
  }
  // A cookie belongs to one visitor.
  if (headers.has('set-cookie')) cObj.page.disableCache()
  return { status, headers: Object.fromEntries(headers) }
}

function parseHeader(line: string): { name: string; value: string } | undefined {
  const colon = line.indexOf(':')
  const name = line.slice(0, Math.max(colon, 0)).trim().toLowerCase()
  const value = line.slice(colon + 1).trim()
  try {
    validateHeaderName(name)
    validateHeaderValue(name, value)
    return { name, value }
  } catch {
    return undefined
  }
}
