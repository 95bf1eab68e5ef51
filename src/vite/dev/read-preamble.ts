import { type DefaultTreeAdapterTypes, parse } from 'parse5'
import type { ViteDevServer } from 'vite'
import type { Preamble } from '../../pipeline/index.ts'
import { CLIENT_URL } from '../vite-internals.ts'

const EMPTY_PAGE = '<!doctype html><html><head></head><body></body></html>'

/** The modules that Vite and its plugins add to any page, such as React's refresh runtime, and then ours. */
export async function readPreamble(server: ViteDevServer): Promise<Preamble> {
  const html = await server.transformIndexHtml('/@pagewright/index.html', EMPTY_PAGE)
  const ours = { url: server.config.base + CLIENT_URL.slice(1) }
  return { modules: [...modulesIn(parse(html)), ours], readsNonce: true, addsInlineStyles: true }
}

function modulesIn(node: DefaultTreeAdapterTypes.Node): Preamble['modules'] {
  if (!('childNodes' in node)) return []
  if (!('tagName' in node) || node.tagName !== 'script') return node.childNodes.flatMap(modulesIn)
  const { type, src } = Object.fromEntries(node.attrs.map(({ name, value }) => [name, value]))
  if (type !== 'module') return []
  if (src !== undefined) return [{ url: src }]
  return [{ code: node.childNodes.map((child) => ('value' in child ? child.value : '')).join('') }]
}
