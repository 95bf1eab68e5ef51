import { UsageError } from '../../../base/errors/index.ts'
import { type Attributes, escapeCssValue, escapeJavaScriptValue } from '../../../base/html/index.ts'
import {
  defineViewHelper,
  type ViewHelper,
  type ViewHelperContext,
  type ViewHelpers,
} from '../../../languages/fluid/index.ts'
import { toText } from '../../../languages/php/index.ts'
import { AssetHelpers } from '../../asset/asset-helpers.ts'
import { type BlockName, readInlineCode } from '../../asset/inline-code.ts'
import { ASSET_ARGUMENTS, rejectMisspelledArguments, toHelperOptions } from './asset-arguments.ts'

/** `f:asset.*`: the helpers of the other engines, as tags. */
export const assetViewHelpers: ViewHelpers = {
  'asset.css': defineViewHelper({
    arguments: { ...ASSET_ARGUMENTS, href: { type: 'string' }, disabled: { type: 'boolean' } },
    additionalArguments: true,
    escapeOutput: false,
    escapeChildren: escapeCssValue,
    render(args, context) {
      const { href, disabled } = args
      rejectMisspelledArguments('f:asset.css', 'href', context.additionalArguments)
      const options = toHelperOptions(args, { disabled }, context.additionalArguments)
      if (href) return helpersFor(context).css(href, options)
      const code = codeOf('inlineCss', context)
      return code && helpersFor(context).inlineCss(code, options)
    },
  }),
  'asset.script': defineViewHelper({
    arguments: {
      ...ASSET_ARGUMENTS,
      src: { type: 'string' },
      async: { type: 'boolean' },
      defer: { type: 'boolean' },
      nomodule: { type: 'boolean' },
    },
    additionalArguments: true,
    escapeOutput: false,
    escapeChildren: escapeJavaScriptValue,
    render(args, context) {
      const { src, async, defer, nomodule } = args
      rejectMisspelledArguments('f:asset.script', 'src', context.additionalArguments)
      const options = toHelperOptions(args, { async, defer, nomodule }, context.additionalArguments)
      if (src) return helpersFor(context).script(src, options)
      const code = codeOf('inlineScript', context)
      return code && helpersFor(context).inlineScript(code, options)
    },
  }),
  'asset.module': defineViewHelper({
    arguments: { ...ASSET_ARGUMENTS, src: { type: 'string' }, async: { type: 'boolean' } },
    additionalArguments: true,
    escapeOutput: false,
    render(args, context) {
      const { src, async } = args
      rejectMisspelledArguments('f:asset.module', 'src', context.additionalArguments)
      const { identifier = src, ...options } = toHelperOptions(args, { async }, context.additionalArguments)
      if (!identifier) {
        const message =
          'f:asset.module needs an identifier or a src. For inline code, write <f:asset.script type="module">.'
        throw new UsageError(7701, message, {})
      }
      return helpersFor(context).module(identifier, src ? { ...options, source: src } : options)
    },
  }),
  'asset.loader': defineViewHelper({ arguments: {}, render: (_, context) => helpersFor(context).loader() }),
  'asset.place': defineViewHelper({
    arguments: { name: { type: 'string', required: true } },
    escapeOutput: false,
    render: ({ name }, context) => helpersFor(context).place(name as 'css' | 'scripts'),
  }),
  'asset.url': printedUrl('url'),
  'asset.folder': printedUrl('folder'),
  'asset.preload': hint('preload'),
  'asset.preconnect': hint('preconnect'),
}

/** Arguments other than `href` are attributes. */
function hint(name: 'preload' | 'preconnect'): ViewHelper {
  return defineViewHelper({
    arguments: { href: { type: 'string', required: true } },
    additionalArguments: true,
    escapeOutput: false,
    render: ({ href }, context) => helpersFor(context)[name](href, context.additionalArguments as Attributes),
  })
}

function printedUrl(name: 'url' | 'folder'): ViewHelper {
  return defineViewHelper({
    arguments: { src: { type: 'string', required: true } },
    render: ({ src }, context) => helpersFor(context)[name](src),
  })
}

function helpersFor(context: ViewHelperContext): AssetHelpers {
  return new AssetHelpers(() => context.page, context.file)
}

/** The engine has escaped the variables among the children already. */
function codeOf(helper: BlockName, context: ViewHelperContext): string {
  return readInlineCode(helper, () => toText(context.renderChildren()))
}
