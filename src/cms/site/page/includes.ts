import { toBool } from '../../../languages/php/index.ts'
import { branchOf, childrenOf, keysOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { CssFileOptions, JsFileOptions, PageRenderer } from '../../../page-renderer/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'

type Add = (page: PageRenderer, file: string, conf: Config, name: string) => void

/** The lists, in the order in which they claim a file that several of them name. */
const LISTS: Readonly<Record<string, Add>> = {
  includeCSS: (page, file, conf) => page.addCssFile(file, styleOptions(conf)),
  includeCSSLibs: (page, file, conf) => page.addCssLibrary(file, styleOptions(conf)),
  includeJSLibs: (page, file, conf, name) => page.addJsLibrary(name, file, libraryOptions(conf)),
  includeJSFooterlibs: (page, file, conf, name) => page.addJsFooterLibrary(name, file, libraryOptions(conf)),
  includeJS: (page, file, conf) => page.addJsFile(file, scriptOptions(conf)),
  includeJSFooter: (page, file, conf) => page.addJsFooterFile(file, scriptOptions(conf)),
}

const FILE_KEYS = [
  'if',
  'data',
  'allWrap',
  'external',
  'forceOnTop',
  'disableCompression',
  'excludeFromConcatenation',
]
const STYLE_KEYS = [...FILE_KEYS, 'alternate', 'inline', 'media', 'title']
const SCRIPT_KEYS = [...FILE_KEYS, 'async', 'crossorigin', 'defer', 'integrity', 'nomodule', 'type']

/** Adds the files of `includeCSS`, `includeJS` and their kin. */
export async function addIncludes(pageConf: Config, cObj: ContentObjectRenderer): Promise<void> {
  for (const [listName, add] of Object.entries(LISTS)) {
    const list = childrenOf(pageConf, listName)
    for (const name of keysOf(list)) {
      const file = valueOf(list, name)?.trim()
      const conf = childrenOf(list, name)
      if (file && (await cObj.checkIf(branchOf(conf, 'if')))) add(cObj.page, file, conf, name)
    }
  }
}

function fileOptions(conf: Config): CssFileOptions & JsFileOptions {
  return {
    external: toBool(conf.external),
    forceOnTop: toBool(conf.forceOnTop),
    compress: !toBool(conf.disableCompression),
    excludeFromConcatenation: toBool(conf.excludeFromConcatenation),
    allWrap: valueOf(conf, 'allWrap') || undefined,
    splitChar: valueOf(childrenOf(conf, 'allWrap'), 'splitChar') || undefined,
  }
}

function styleOptions(conf: Config): CssFileOptions {
  return {
    ...fileOptions(conf),
    rel: toBool(conf.alternate) ? 'alternate stylesheet' : undefined,
    media: valueOf(conf, 'media') || undefined,
    title: valueOf(conf, 'title') || undefined,
    inline: toBool(conf.inline),
    tagAttributes: { ...attributesIn(conf, STYLE_KEYS), ...attributesIn(childrenOf(conf, 'data')) },
  }
}

function scriptOptions(conf: Config): JsFileOptions {
  const integrity = valueOf(conf, 'integrity') || undefined
  const needsCors = integrity !== undefined && toBool(conf.external)
  return {
    ...fileOptions(conf),
    type: valueOf(conf, 'type') || undefined,
    async: toBool(conf.async),
    defer: toBool(conf.defer),
    nomodule: toBool(conf.nomodule),
    integrity,
    crossorigin: valueOf(conf, 'crossorigin') || (needsCors ? 'anonymous' : undefined),
    // Inline code in TypoScript relies on the files before it having run, which a module would not have.
    tagAttributes: {
      ...(valueOf(conf, 'type') ? {} : { type: false }),
      ...attributesIn(childrenOf(conf, 'data')),
    },
  }
}

function libraryOptions(conf: Config): JsFileOptions {
  const options = scriptOptions(conf)
  return { ...options, tagAttributes: { ...attributesIn(conf, SCRIPT_KEYS), ...options.tagAttributes } }
}

function attributesIn(conf: Config, except: readonly string[] = []): Record<string, string | undefined> {
  const names = keysOf(conf).filter((name) => !except.includes(name) && valueOf(conf, name) !== undefined)
  return Object.fromEntries(names.map((name) => [name, valueOf(conf, name)]))
}
