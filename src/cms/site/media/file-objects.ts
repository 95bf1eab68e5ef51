import { EntryRules } from '../../../cache/index.ts'
import { toInt } from '../../../languages/php/index.ts'
import { branchOf, childrenOf, valueOf } from '../../../languages/typoscript/index.ts'
import { versionOfText } from '../../../page-renderer/index.ts'
import type { ContentObject } from '../contract/index.ts'
import { collectFiles, dependOnFile, filesOf, readTextFile } from '../files/index.ts'
import { optionSplit } from '../std-wrap/index.ts'

const SHOWN_AS_IMAGE = /\.(?:avif|gif|jpe?g|png|webp)$/i

/** FILE and FILES. */
export const fileObjects: Readonly<Record<string, ContentObject>> = {
  async FILE(conf, cObj) {
    const source = (await cObj.value(conf, 'file')).trim()
    if (SHOWN_AS_IMAGE.test(source)) return cObj.render('IMAGE', conf)
    const text = readTextFile(cObj.request.site, source)
    dependOnFile(cObj.request, source, versionOfText(text))
    if (text === undefined)
      cObj.warn(`FILE finds no "${source}" under the root or in an extension.`, conf, 'file')
    const wraps = { wrap: await cObj.value(conf, 'linkWrap'), wrap2: await cObj.value(conf, 'wrap') }
    return cObj.stdWrap(await cObj.stdWrap(text ?? '', wraps), branchOf(conf, 'stdWrap'))
  },

  async FILES(conf, cObj) {
    if (!(await cObj.checkIf(childrenOf(conf, 'if')))) return ''
    const { registers } = cObj.request
    const rules = new EntryRules()
    const all = await cObj.page.scope.rules.copyTo(rules, async () => collectFiles(cObj, conf))
    const begin = Math.max(toInt(await cObj.value(conf, 'begin')), 0)
    const files = all.slice(begin, begin + toInt((await cObj.value(conf, 'maxItems')) || all.length))
    const objects = optionSplit(
      { it: valueOf(conf, 'renderObj'), 'it.': childrenOf(conf, 'renderObj') },
      files.length,
    )
    const repository = filesOf(cObj.request)
    const outer = repository.current
    let html = ''
    try {
      registers.set('FILES_COUNT', files.length)
      for (const [index, object] of objects.entries()) {
        repository.current = { file: files[index], rules }
        registers.set('FILE_NUM_CURRENT', index)
        html += await cObj.renderKey(object, 'it')
      }
      return await cObj.stdWrap(html, branchOf(conf, 'stdWrap'))
    } finally {
      repository.current = outer
    }
  },
}
