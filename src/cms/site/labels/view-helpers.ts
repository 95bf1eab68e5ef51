import { UsageError } from '../../../base/errors/index.ts'
import { defineViewHelper, type ViewHelpers } from '../../../languages/fluid/index.ts'
import { toText, values } from '../../../languages/php/index.ts'
import { rendererOf } from '../contract/index.ts'
import { extensionKeyOf } from '../files/index.ts'
import { translate } from './translate.ts'

const translateViewHelper = defineViewHelper({
  arguments: {
    key: { type: 'string' },
    id: { type: 'string' },
    default: { type: 'string' },
    arguments: { type: 'array' },
    extensionName: { type: 'string' },
    languageKey: { type: 'string' },
  },
  render(args, context) {
    const fallback = args.default ?? toText(context.renderChildren())
    const extbase = context.services.extbase as Readonly<Record<string, string>> | undefined
    const extensionName = args.extensionName ?? extbase?.controllerExtensionName
    const reference = referenceOf(args.id ?? args.key, extensionName, fallback)
    return translate(rendererOf(context).request, reference, {
      default: fallback,
      arguments: args.arguments && values(args.arguments),
      language: args.languageKey,
    })
  },
})

function referenceOf(key: string | undefined, extensionName: string | undefined, fallback: string): string {
  if (!key) throw new UsageError(5703, 'f:translate has no label to look up. Give it a key or an id.', {})
  if (key.startsWith('LLL:')) return key
  if (extensionName)
    return `LLL:EXT:${extensionKeyOf(extensionName)}/Resources/Private/Language/locallang.xlf:${key}`
  if (fallback !== '') return ''
  const message = `f:translate cannot tell which file has "${key}". Add extensionName, or write LLL:EXT:key/path.xlf:${key}.`
  throw new UsageError(5704, message, { key })
}

/** `f:translate`, by name. */
export const viewHelpers: ViewHelpers = { translate: translateViewHelper }
