import { drive } from '../../../base/waiting/index.ts'
import { stripTags, toBool, toInt, trim } from '../../../languages/php/index.ts'
import { childrenOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { StdWrapStep } from '../contract/index.ts'
import { hasChildren, isOn } from '../properties.ts'
import { type CropOptions, crop, cropHtml } from './crop.ts'
import { encapsLines } from './encaps-lines.ts'
import { runHtmlParser } from './html-parser/html-parser.ts'
import { parseFunc } from './parse-func/parse-func.ts'
import { sanitize } from './sanitizer/sanitize.ts'

/** The stdWrap properties that read or change markup. */
export const markupSteps: Readonly<Record<string, StdWrapStep>> = {
  parseFunc: (content, conf, cObj) =>
    isOn(conf, 'parseFunc') || hasChildren(conf, 'parseFunc')
      ? drive(parseFunc(content, conf, cObj))
      : content,

  HTMLparser: (content, conf, cObj) =>
    isOn(conf, 'HTMLparser') && hasChildren(conf, 'HTMLparser')
      ? drive(runHtmlParser(content, childrenOf(conf, 'HTMLparser'), cObj))
      : content,

  encapsLines: (content, conf, cObj) => drive(encapsLines(content, childrenOf(conf, 'encapsLines'), cObj)),

  crop: async (content, conf, cObj) => crop(content, cropOptions(await cObj.value(conf, 'crop'))),

  cropHTML: async (content, conf, cObj) => cropHtml(content, cropOptions(await cObj.value(conf, 'cropHTML'))),

  stripHtml: async (content, conf, cObj) =>
    toBool(await cObj.value(conf, 'stripHtml')) ? stripTags(content) : content,

  htmlSanitize: async (content, conf, cObj) =>
    toBool(await cObj.value(conf, 'htmlSanitize'))
      ? sanitize(content, valueOf(childrenOf(conf, 'htmlSanitize'), 'build'))
      : content,
}

function cropOptions(setting: string): CropOptions {
  const [length, ellipsis = '', wholeWords = ''] = setting.split('|').map((part) => trim(part))
  return { length: toInt(length), ellipsis, wholeWords: toBool(wholeWords) }
}
