import { UsageError } from '../../../base/errors/index.ts'
import { defineViewHelper, type ViewHelpers } from '../../../languages/fluid/index.ts'
import { rendererOf } from '../contract/index.ts'
import { extensionKeyOf } from './extension-key.ts'
import { publicUrlOf } from './storage/public-url.ts'

const resourceUri = defineViewHelper({
  arguments: {
    path: { type: 'string', required: true },
    extensionName: { type: 'string' },
    absolute: { type: 'boolean', default: false },
    useCacheBusting: { type: 'boolean', default: true },
  },
  render({ path, extensionName, absolute, useCacheBusting }, context) {
    const { request } = rendererOf(context)
    const isRelative = extensionName && !path.startsWith('EXT:')
    const source = isRelative ? `EXT:${extensionKeyOf(extensionName)}/Resources/Public/${path}` : path
    const url = publicUrlOf(request, source, { cacheBusting: useCacheBusting })
    if (url !== undefined) return absolute ? request.url.origin + url : url
    const message = `f:uri.resource finds no public file ${source}. Write EXT:key/Resources/Public/…, or set extensionName.`
    throw new UsageError(6603, message, { path: source })
  },
})

/** `f:uri.resource`. */
export const viewHelpers: ViewHelpers = { 'uri.resource': resourceUri }
