import type { Config } from '../../contract/index.ts'
import { isOn, namesOf } from '../../properties.ts'
import { sourceOf, type Token, tokenize } from '../../tags/index.ts'

/** Removes elements that hold only white space, or only elements that are removed themselves. */
export function stripEmptyTags(html: string, conf: Config): string {
  const keep = namesOf(conf, 'keepTags')
  const only = namesOf(conf, 'tags')
  const mayGo = (name: string): boolean =>
    keep.length > 0 ? !keep.includes(name) : only.length === 0 || only.includes(name)
  const blank = isOn(conf, 'treatNonBreakingSpaceAsEmpty') ? /^(?:\s|&nbsp;)*$/ : /^[ \t\n\r\f]*$/

  const kept: Token[] = []
  for (const token of tokenize(html)) {
    const start = token.kind === 'end' ? kept.findLastIndex(({ source }) => !blank.test(source)) : -1
    const isEmpty = kept[start]?.kind === 'start' && kept[start].name === token.name
    if (isEmpty && mayGo(token.name)) kept.length = start
    else kept.push(token)
  }
  return sourceOf(kept)
}
