import { type Asset, type AssetUses, describeAsset, isCode } from '../../asset-collector/index.ts'
import type { Logger } from '../../base/errors/index.ts'
import { escapeHtml } from '../../base/html/index.ts'
import type { ElementWriter } from '../tags/element-writer.ts'
import type { PageTrace, TracedElement } from '../tags/page-trace.ts'
import { INSPECTOR_STYLE } from './inspector-style.ts'

/** A panel that shows the page's assets. It has no script, and a shadow root keeps its styles and the page's apart. */
export function writeInspector(
  trace: PageTrace,
  tally: AssetUses | undefined,
  writer: ElementWriter,
  logger: Logger,
): string {
  const elements = trace.elements.filter(({ asset, url }) => asset !== undefined || url !== undefined)
  const conflicts = elements.flatMap(({ asset }) => (asset && conflictOf(asset, tally)) || [])
  for (const conflict of conflicts) logger.warn(conflict)
  const warnings = [...conflicts, ...trace.warnings]

  const sizes = elements.map(({ size = 0 }) => size)
  // A CDN's files and those of Vite's development server have no size here, and a total without them misleads.
  const isMeasured = elements.every(({ size }) => size !== undefined)
  const largest = sizes.reduce((most, size) => Math.max(most, size), 1)
  const hits = trace.cacheLookups.filter(({ outcome }) => outcome === 'hit').length
  const summary = [
    counted(elements.length, 'asset'),
    ...(isMeasured ? [formatSize(sizes.reduce((sum, size) => sum + size, 0))] : []),
    ...(trace.cacheLookups.length > 0 ? [counted(hits, 'cache hit')] : []),
    ...(warnings.length > 0 ? [`<b>${counted(warnings.length, 'warning')}</b>`] : []),
  ]
  const panel = [
    `<details><summary><strong>Pagewright</strong> ${summary.join(' · ')}</summary><div>`,
    ...warnings.map((warning) => `<p role="alert">${escapeHtml(warning)}</p>`),
    '<table><thead><tr><th>Asset<th>Place<th>Asked for by<th>Uses<th colspan="2">Size<tbody>',
    ...elements.map((element) => rowOf(element, tally, largest)),
    '</table><ul>',
    ...trace.cacheLookups.map(
      ({ key, outcome }) => `<li class="${outcome}">cache ${outcome}: ${escapeHtml(key)}`,
    ),
    '</ul></div></details>',
  ]
  const shadow = writer.inline('style', INSPECTOR_STYLE) + panel.join('')
  return `<pagewright-inspector><template shadowrootmode="open">${shadow}</template></pagewright-inspector>`
}

function conflictOf(asset: Asset, tally: AssetUses | undefined): string | undefined {
  const { sources = [], templates = [] } = tally?.of(asset) ?? {}
  if (sources.length < 2) return undefined
  const which = isCode(asset)
    ? `${sources.length} different texts`
    : `different sources: ${sources.join(', ')}`
  const where = templates.length > 0 ? ` (${templates.join(', ')})` : ''
  return `${describeAsset(asset)} has ${which}${where}. Only the last is on the page.`
}

function rowOf(
  { asset, place, kind, url, size }: TracedElement,
  tally: AssetUses | undefined,
  largest: number,
): string {
  const uses = asset && tally?.of(asset)
  const name = asset?.identifier ?? url?.split('/').at(-1) ?? ''
  const askedBy = asset ? uses?.templates.join(', ') || 'code' : 'an import'
  const cells = [
    `<td title="${escapeHtml(url ?? 'inline')}"><i class="${kind}">${kind === 'style' ? 'css' : 'js'}</i>${escapeHtml(name)}`,
    `<td>${place}${url === undefined ? ', inline' : ''}`,
    `<td>${escapeHtml(askedBy)}`,
    `<td>${uses?.count ?? 1}`,
    size === undefined
      ? '<td colspan="2">unknown'
      : `<td>${formatSize(size)}<td><progress value="${size}" max="${largest}"></progress>`,
  ]
  return `<tr>${cells.join('')}`
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}

function formatSize(bytes: number): string {
  return bytes < 1000 ? `${bytes} B` : `${(bytes / 1000).toFixed(1)} kB`
}
