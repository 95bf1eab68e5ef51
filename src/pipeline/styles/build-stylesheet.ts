import { AssetBuildError } from '../../base/errors/index.ts'
import { type BuildContext, readSource } from '../build-context.ts'
import { cannotBuild, detailsOf, lineAt } from '../describe-asset.ts'
import { hashedName } from '../output/hashed-name.ts'
import { joinCode, linkSourceMap, type MappedCode } from '../output/source-map.ts'
import { kindOf } from '../paths/file-types.ts'
import { isUrl } from '../paths/is-url.ts'
import { isInPackage } from '../paths/publishable-folders.ts'
import { splitUrl } from '../paths/split-url.ts'
import type { PublishedFile } from '../source-resolver.ts'
import { readCssModule, scopeNames } from './css-modules.ts'
import { blocksFor } from './import-conditions.ts'
import { quote, rewriteUrls, type StyleImport, scanStylesheet } from './scan-stylesheet.ts'
import { type CssProblem, transformCss } from './transform-css.ts'

interface Sheet {
  /** `@layer` and `@import` rules, which a browser ignores once any other rule has come. */
  readonly opening: string[]
  readonly rules: MappedCode[]
}

/** Builds a stylesheet with its imports into one served file. */
export function publishStylesheet(file: string, context: BuildContext): PublishedFile {
  return new StylesheetBuild(context, './').publish(file)
}

/**
 * The CSS for the names of `cssModuleCode`: the files that the module composes from, then its own. Modules share
 * the former, and a page must keep only the first of each URL, or a later copy would win the cascade.
 */
export function publishCssModule(file: string, context: BuildContext): PublishedFile[] {
  const { files } = readCssModule(file, context)
  return files.map((each) => new StylesheetBuild(context, './').publish(each, true))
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

  constructor(context: BuildContext, prefix: string) {
    this.#context = context
    this.#prefix = prefix
  }

  publish(file: string, isScoped = false): PublishedFile {
    return this.#write(file, this.#build(file, isScoped))
  }

  embed(file: string): string {
    const { code } = flatten(this.#build(file))
    if (this.#context.minify) return code
    const text = readSource(file, this.#context)
    const { imports, body } = scanStylesheet(text)
    const isSelfContained = imports.every(({ url }) => isUrl(url)) && this.#publishUrls(body, file) === body
    return isSelfContained ? text : code
  }

  #write(file: string, sheet: Sheet): PublishedFile {
    const { files } = this.#context
    const code = linkSourceMap('style', file, flatten(sheet), files)
    return files.write(hashedName(file, '.css', code), code)
  }

  #build(file: string, isScoped = false): Sheet {
    const { paths, targets, minify, mode } = this.#context
    const text = readSource(file, this.#context)
    const { layers, imports, body } = scanStylesheet(text)
    const sheet: Sheet = { opening: [...layers], rules: [] }

    this.#chain.push(file)
    for (const rule of imports) this.#import(rule, file, sheet)
    this.#chain.pop()

    const mapTo = mode === 'development' ? { file: paths.sourceOf(file), text } : undefined
    const linked = this.#publishUrls(body, file)
    const css = isScoped ? scopeNames(linked, file, this.#context) : linked
    const { problems, ...own } = transformCss(css, { targets, minify, mapTo })
    for (const problem of problems) this.#report(problem, file)
    sheet.rules.push(own)
    return sheet
  }

  #import({ url, conditions, line }: StyleImport, from: string, sheet: Sheet): void {
    if (isUrl(url)) {
      sheet.opening.push(importRule(url, conditions))
      return
    }
    const file = this.#findImport(url, from, line)
    // Browsers, too, skip an import that would go round in a circle.
    if (this.#chain.includes(file)) return

    const imported = this.#build(file)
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

  #publishUrls(text: string, from: string): string {
    const { files, inputs, paths, request, warn } = this.#context
    let line = 1
    let counted = 0
    return rewriteUrls(text, (url, index) => {
      const { path, suffix } = splitUrl(url)
      if (path === '' || isUrl(path)) return undefined
      line += lineAt(text.slice(counted), index - counted) - 1
      counted = index
      const reference = { specifier: path, via: 'url', from, line } as const
      const file = paths.follow(reference, request, inputs)
      if (file) return this.#prefix + files.copy(file, inputs.readBytes(file)) + suffix
      if (!isInPackage(from)) throw paths.missing(reference, request)
      warn(`${paths.sourceOf(from)}:${line}: url(${url}) leads to no file, and is left as written.`)
      return undefined
    })
  }

  #findImport(url: string, from: string, line: number): string {
    const { paths, request, inputs } = this.#context
    const reference = { specifier: splitUrl(url).path, via: 'style', from, line } as const
    const file = paths.follow(reference, request, inputs)
    if (!file) throw paths.missing(reference, request)
    if (kindOf(file) === 'style') return file
    const place = { file: paths.sourceOf(from), line }
    const reason = `${url} is not a stylesheet. Import a .css file.`
    throw new AssetBuildError(2210, cannotBuild(request, place, reason), detailsOf(request, place))
  }

  #report({ message, line, column, isSyntaxError }: CssProblem, file: string): void {
    const { paths, request, warn } = this.#context
    const place = { file: paths.sourceOf(file), line, column }
    if (isSyntaxError && !isInPackage(file)) {
      throw new AssetBuildError(2211, cannotBuild(request, place, `${message}.`), detailsOf(request, place))
    }
    warn(`${place.file}:${line}: ${message}. The stylesheet is served all the same.`)
  }
}

function flatten({ opening, rules }: Sheet): MappedCode {
  // A @layer rule between two imports would end the part where imports are allowed.
  const layers = opening.filter((rule) => !rule.startsWith('@import'))
  const imports = opening.filter((rule) => rule.startsWith('@import'))
  return joinCode([...[...layers, ...imports].map((code) => ({ code })), ...rules])
}

function importRule(url: string, conditions: string): string {
  return `@import ${`${quote(url)} ${conditions}`.trimEnd()};`
}
