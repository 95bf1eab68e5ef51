import { sprintf } from '../../../languages/php/index.ts'
import type { SiteRequest } from '../contract/index.ts'
import { labelsIn } from './label-files.ts'

/** How to look a label up. */
export interface TranslateOptions {
  /** Stands in for a missing label. */
  readonly default?: string | undefined
  /** Values for the `%s` and `%1$d` of the label. */
  readonly arguments?: readonly unknown[] | undefined
  /** Such as `de`, `de-AT` or `default`. Without it, the request's language. */
  readonly language?: string | undefined
}

const REFERENCE = /^(?:LLL:)?((?:[^:]*:)?(?:[^:]*\/)?)([^:/]+\.(?:xlf|xliff)):(.+)$/s

/**
 * The text of a label, from the first language that has it, or `''`.
 *
 * @example
 * translate(request, 'LLL:EXT:shop/Resources/Private/Language/locallang.xlf:items', { arguments: [3] })
 */
export function translate(request: SiteRequest, reference: string, options: TranslateOptions = {}): string {
  const text = lookUp(request, reference.trim(), options.language) ?? options.default ?? ''
  return options.arguments?.length ? sprintf(text, options.arguments) : text
}

function lookUp(request: SiteRequest, reference: string, language: string | undefined): string | undefined {
  const [, folder, name, id] = REFERENCE.exec(reference) ?? []
  if (id === undefined) return undefined
  for (const prefix of (language ? [language] : localesOf(request)).flatMap(prefixesOf)) {
    for (const file of translationsOf(request, `${folder}${prefix}.${name}`, prefix)) {
      const target = labelsIn(request, file).get(id)?.target
      if (target !== undefined) return target
    }
  }
  const label = labelsIn(request, `${folder}${name}`).get(id)
  return label && (label.source || label.target)
}

/** A TYPO3 project also has language packs. The labels of TYPO3's own extensions are translated there or not at all. */
function translationsOf({ site }: SiteRequest, file: string, prefix: string): string[] {
  if (site.configuration === undefined || !file.startsWith('EXT:')) return [file]
  const pack = `var/labels/${prefix}/${file.slice('EXT:'.length)}`
  return file.startsWith('EXT:fluid_styled_content/') ? [pack] : [file, pack]
}

function localesOf({ language, site }: SiteRequest): string[] {
  const fallbacks = language.fallbacks.flatMap((id) =>
    site.languages.filter(({ languageId }) => languageId === id),
  )
  return [language, ...fallbacks].map(({ locale }) => locale)
}

/** `de-AT` reads `de_AT.name.xlf`, `de-AT.name.xlf` and `de.name.xlf`. */
function prefixesOf(locale: string): string[] {
  const [, language, region] = /^([a-z]{2,3})(?![a-z])(?:[-_]([a-z\d]+))?/i.exec(locale) ?? []
  if (language === undefined) return []
  return region ? [`${language}_${region}`, `${language}-${region}`, language] : [language]
}
