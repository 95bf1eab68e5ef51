import { UsageError } from '../../../base/errors/index.ts'
import { drive, eager, type Work, wait } from '../../../base/waiting/index.ts'
import { defineViewHelper, type ViewHelpers } from '../../../languages/fluid/index.ts'
import { toText } from '../../../languages/php/index.ts'
import { type ContentObjectRenderer, rendererOf } from '../contract/index.ts'
import { fileOf, SiteFile } from '../files/index.ts'
import { givenAttributes, TAG_ARGUMENTS, type TagAttributes, writeTagAttributes } from '../tags/index.ts'
import { isPlayable, renderPlayer } from './players.ts'
import { type ImageInstructions, type ProcessedImage, processImage } from './processing/process-image.ts'

const SIZE_ARGUMENTS = {
  width: { type: 'string' },
  height: { type: 'string' },
  cropVariant: { type: 'string' },
  fileExtension: { type: 'string' },
} as const

const IMAGE_ARGUMENTS = {
  ...SIZE_ARGUMENTS,
  src: { type: 'string', default: '' },
  image: { type: 'object' },
  treatIdAsReference: { type: 'boolean', default: false },
  crop: { type: 'string' },
  minWidth: { type: 'integer' },
  minHeight: { type: 'integer' },
  maxWidth: { type: 'integer' },
  maxHeight: { type: 'integer' },
  absolute: { type: 'boolean', default: false },
} as const

interface ImageArguments extends ImageInstructions {
  readonly src?: string
  readonly image: object | undefined
  readonly treatIdAsReference?: boolean
  readonly fileExtension: string | undefined
  readonly absolute?: boolean
}

const image = defineViewHelper({
  arguments: { ...IMAGE_ARGUMENTS, ...TAG_ARGUMENTS },
  additionalArguments: true,
  escapeOutput: false,
  async: true,
  render: (args, context) =>
    drive(renderImage(rendererOf(context), args, givenAttributes(args, context.additionalArguments))),
})

const imageUri = defineViewHelper({
  arguments: IMAGE_ARGUMENTS,
  async: true,
  render: eager(function* (args, context) {
    const cObj = rendererOf(context)
    return (yield* prepare(cObj, yield* requireFile(cObj, args), args)).url
  }),
})

const media = defineViewHelper({
  arguments: {
    ...SIZE_ARGUMENTS,
    ...TAG_ARGUMENTS,
    file: { type: 'object', required: true },
    additionalConfig: { type: 'array' },
    loading: { type: 'string' },
    decoding: { type: 'string' },
  },
  additionalArguments: true,
  escapeOutput: false,
  async: true,
  render: eager(function* (args, context) {
    const cObj = rendererOf(context)
    const imageArguments = { ...args, image: args.file }
    const file = yield* requireFile(cObj, imageArguments)
    const attributes = givenAttributes(args, context.additionalArguments)
    if (isPlayable(file)) return renderPlayer(cObj, file, args, attributes)
    return yield* renderImage(cObj, imageArguments, attributes, {
      loading: args.loading,
      decoding: args.decoding,
    })
  }),
})

/** `f:image`, `f:media` and `f:uri.image`. */
export const viewHelpers: ViewHelpers = { image, media, 'uri.image': imageUri }

function* requireFile(cObj: ContentObjectRenderer, args: ImageArguments): Work<SiteFile> {
  const { image, src = '', treatIdAsReference = false } = args
  if (image instanceof SiteFile) return image
  if (image !== undefined || src === '') {
    throw new UsageError(6620, 'The image is not given. Pass a file from the files processor, or a src.', {})
  }
  const file = yield* wait(fileOf(cObj.request, src, { treatIdAsReference }))
  if (file) return file
  const message = `Image not found: ${src}. Write it as fileadmin/…, 1:/… or EXT:key/Resources/Public/….`
  throw new UsageError(6621, message, { src })
}

function* prepare(cObj: ContentObjectRenderer, file: SiteFile, args: ImageArguments): Work<ProcessedImage> {
  const image = yield* wait(processImage(cObj, file, { ...args, extension: args.fileExtension }))
  return args.absolute ? { ...image, url: cObj.request.url.origin + image.url } : image
}

function* renderImage(
  cObj: ContentObjectRenderer,
  args: ImageArguments,
  attributes: TagAttributes,
  hints: Readonly<Record<string, string | undefined>> = {},
): Work<string> {
  const file = yield* requireFile(cObj, args)
  const { url, width, height } = yield* prepare(cObj, file, args)
  Object.assign(attributes, { src: url, width: String(width), height: String(height) })
  for (const [name, value] of Object.entries(hints)) if (value) attributes[name] = value
  const title = toText(file.properties.title)
  attributes.alt ??= toText(file.properties.alternative)
  if (title !== '') attributes.title ??= title
  return `<img${writeTagAttributes(attributes, 'f:image')} />`
}
