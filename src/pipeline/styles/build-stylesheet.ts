import { basename } from 'node:path'
import { AssetBuildError } from '../../base/errors/index.ts'
import type { BuildContext } from '../build-context.ts'
import { cannotBuild, detailsOf, lineAt } from '../describe-asset.ts'
import { NamedImages } from '../folders/named-images.ts'
import { hashedName } from '../output/hashed-name.ts'
import { joinCode, linkSourceMap, type MappedCode } from '../output/source-map.ts'
import { kindOf } from '../paths/file-types.ts'
import { isUrl } from '../paths/is-url.ts'
import type { Via } from '../paths/module-lookup.ts'
import { isInPackage } from '../paths/publishable-folders.ts'
import type { Reference } from '../paths/source-paths.ts'
import { splitUrl } from '../paths/split-url.ts'
import type { PublishedFile } from '../source-resolver.ts'
import { compileStyle } from './compile-style.ts'
import { type CompiledStyle, type Origin, Origins, type Reading, type Readings } from './compiled-style.ts'
import { readCssModule, scopeNames } from './css-modules.ts'
import { blocksFor } from './import-conditions.ts'
import { mapSourcesOf } from './map-sources.ts'
import { importRule, rewriteUrls, type StyleImport, scanStylesheet } from './scan-stylesheet.ts'
import { type CssProblem, transformCss } from './transform-css.ts'

interface Sheet {
  /** `@layer` and `@import` rules, which a browser ignores once any other rule has come. */
  readonly opening: string[]
  readonly rules: MappedCode[]
}

/** Builds a stylesheet with its imports into one served file. */
export function publishStylesheet(file: string, context: BuildContext): PublishedFile {
  return new StylesheetBuild(context, './').publish(file, compileStyle(file, context))
}

/**
 * The CSS for the names of `cssModuleCode`: the files that the module composes from, then its own. Modules share
 * the former, and a page must keep only the first of each URL, or a later copy would win the cascade.
 */
export function publishCssModule(file: string, context: BuildContext): PublishedFile[] {
  const { files } = readCssModule(file, context)
  return files.map((each) => new StylesheetBuild(context, './').publish(each, scopeNames(each, context)))
}

/** Builds a stylesheet for a `<style>` element. */
export function embedStylesheet(file: string, context: BuildContext): string {
  return new StylesheetBuild(context, context.files.base).embed(file)
}

class StylesheetBuild {
  readonly #context: BuildContext
  /** What stands before the name of another built file. */
  readonly #prefix: string
  /** The files being imported right now, outermost first. */
  readonly #chain: string[] = []
  readonly #namedImages = new NamedImages()

  constructor(context: BuildContext, prefix: string) {
    this.#context = context
    this.#prefix = prefix
  }

  publish(file: string, style: CompiledStyle): PublishedFile {
    return this.#write(file, this.#build(file, style))
  }

  embed(file: string): string {
    const style = compileStyle(file, this.#context)
    const { code } = flatten(this.#build(file, style))
    if (this.#context.minify || style.maps.length > 0) return code
    const { imports, body } = scanStylesheet(style.css)
    const isSelfContained =
      imports.every(({ url }) => isUrl(url)) && this.#publishUrls(body, new Origins(file, style)) === body
    return isSelfContained ? style.css : code
  }

  #write(file: string, sheet: Sheet): PublishedFile {
    const { files } = this.#context
    const code = linkSourceMap('style', file, flatten(sheet), files)
    return files.write(hashedName(file, '.css', code), code)
  }

  #build(file: string, style: CompiledStyle): Sheet {
    const { targets, minify, mode } = this.#context
    const origins = new Origins(file, style)
    const { layers, imports, body } = scanStylesheet(style.css)
    const sheet: Sheet = { opening: [...layers], rules: [] }

    this.#chain.push(file)
    for (const rule of imports) this.#import(rule, origins, sheet)
    this.#chain.pop()

    const mapTo = mode === 'development' ? mapSourcesOf(file, style, this.#context) : undefined
    const { problems, ...own } = transformCss(this.#publishUrls(body, origins), { targets, minify, mapTo })
    for (const problem of problems) this.#report(problem, origins)
    sheet.rules.push(own)
    return sheet
  }

  #import({ url, conditions, line }: StyleImport, origins: Origins, sheet: Sheet): void {
    if (isUrl(url)) {
      sheet.opening.push(importRule(url, conditions))
      return
    }
    const file = this.#findImport(url, origins.readingsOf(splitUrl(url).path, line))
    // Browsers, too, skip an import that would go round in a circle.
    if (file === undefined || this.#chain.includes(file)) return

    const imported = this.#build(file, compileStyle(file, this.#context))
    const hasRemoteImport = imported.opening.some((rule) => rule.startsWith('@import'))
    if (hasRemoteImport && conditions !== '') {
      // No block can hold an @import, so here the browser has to apply the conditions itself.
      sheet.opening.push(importRule(this.#write(file, imported).url, conditions))
      return
    }
    const blocks = blocksFor(conditions)
    if (hasRemoteImport) sheet.opening.push(...imported.opening.splice(0))
    sheet.rules.push(
      ...blocks.map((block) => ({ code: `${block}{` })),
      ...imported.opening.map((code) => ({ code })),
      ...imported.rules,
      { code: '}'.repeat(blocks.length) },
    )
  }

  #publishUrls(text: string, origins: Origins): string {
    const { paths, request } = this.#context
    let line = 1
    let counted = 0
    return rewriteUrls(text, (url, index) => {
      const { path, suffix } = splitUrl(url)
      if (path === '' || isUrl(path)) return undefined
      line += lineAt(text.slice(counted), index - counted) - 1
      counted = index
      const rule = text.slice(text.lastIndexOf('{', index) + 1, index)
      const column = index - text.lastIndexOf('\n', index)
      const readings = origins.readingsOf(path, line, column, line - lineAt(rule, rule.length) + 1)
      const file = this.#follow('url', readings)
      if (file) return this.#prefix + this.#copy(file) + suffix
      const error = (): Error => paths.missing(referenceTo('url', readings[0]), request)
      this.#flaw(readings[0], `url(${url}) leads to no file, and is left as written.`, error)
      return undefined
    })
  }

  #copy(file: string): string {
    const { files, inputs } = this.#context
    const folder = this.#namedImages.folderOf(file, inputs)
    if (folder === undefined) return files.copy(file, inputs.readBytes(file))
    return `${files.copyFolder(folder)}/${basename(file)}`
  }

  #findImport(url: string, readings: Readings): string | undefined {
    const { paths, request } = this.#context
    const [origin] = readings
    const file = this.#follow('style', readings)
    if (file !== undefined && kindOf(file) === 'style') return file
    this.#flaw(origin, `@import "${url}" leads to no stylesheet, and is left out.`, () => {
      if (file === undefined) return paths.missing(referenceTo('style', origin), request)
      const place = { file: paths.sourceOf(origin.file), line: origin.line }
      const reason = `${url} is not a stylesheet. Import a .css file.`
      return new AssetBuildError(2210, cannotBuild(request, place, reason), detailsOf(request, place))
    })
    return undefined
  }

  #follow(via: Via, readings: Readings): string | undefined {
    const { paths, request, inputs } = this.#context
    for (const reading of readings) {
      const file = paths.follow(referenceTo(via, reading), request, inputs)
      if (file) return file
    }
    return undefined
  }

  #report({ message, line, column, isSyntaxError }: CssProblem, origins: Origins): void {
    const { paths, request } = this.#context
    const origin = origins.at(line, column)
    const place = { ...origin, file: paths.sourceOf(origin.file) }
    const error = (): Error =>
      new AssetBuildError(2211, cannotBuild(request, place, `${message}.`), detailsOf(request, place))
    this.#flaw(
      origin,
      `${message}. The stylesheet is served all the same.`,
      isSyntaxError ? error : undefined,
    )
  }

  /** Browsers pass over a flaw, so it stops only a developer, and only in a file that is theirs to mend. */
  #flaw({ file, line }: Origin, warning: string, error: (() => Error) | undefined): void {
    const { paths, mode, warn } = this.#context
    if (error && mode === 'development' && !isInPackage(file)) throw error()
    warn(`${[paths.sourceOf(file), line].filter(Boolean).join(':')}: ${warning}`)
  }
}

function referenceTo(via: Via, { path, file, line }: Reading): Reference {
  return { specifier: path, via, from: file, line }
}

function flatten({ opening, rules }: Sheet): MappedCode {
  // A @layer rule between two imports would end the part where imports are allowed.
  const layers = opening.filter((rule) => !rule.startsWith('@import'))
  const imports = opening.filter((rule) => rule.startsWith('@import'))
  return joinCode([...[...layers, ...imports].map((code) => ({ code })), ...rules])
}
