import type { Schema } from '../../database/index.ts'
import { isUid, type Target } from './reference.ts'

const T3_LINK = /t3:\/\/(page|file|record)\?([^\s"'<>#]*)(?:#c?(\d+)\b)?/g
/** A link column may name a page by its uid alone. */
const BARE_PAGE = /^\d+(?=$|[\s#])/

/** The records that the `t3://` links in `text` lead to. */
export function linkTargetsInText(text: string, schema: Schema): Target[] {
  const targets: Target[] = []
  for (const [, kind, query = '', element] of text.matchAll(T3_LINK)) {
    const parameters = new URLSearchParams(query.replaceAll('&amp;', '&'))
    const table = kind === 'record' ? parameters.get('identifier') : kind === 'page' ? 'pages' : 'sys_file'
    const uid = Number(/^\d+/.exec(parameters.get('uid') ?? '')?.[0])
    if (table && schema.tables.has(table)) targets.push({ table, uid })
    if (kind === 'page' && element) targets.push({ table: 'tt_content', uid: Number(element) })
  }
  return targets.filter(({ uid }) => isUid(uid))
}

/** The records that the value of a link column leads to. */
export function linkTargets(link: string, schema: Schema): Target[] {
  return linkTargetsInText(link.replace(BARE_PAGE, 't3://page?uid=$&'), schema)
}
