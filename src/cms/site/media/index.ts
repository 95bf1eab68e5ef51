import type { ContentObject, DataProcessor } from '../contract/index.ts'
import { fileObjects } from './file-objects.ts'
import { galleryProcessor } from './gallery-processor.ts'
import { imageObjects } from './image-objects.ts'

export { linkToEnlarged } from './image-link.ts'
export { imagePageAt } from './image-page.ts'
export { isImage } from './processing/image-original.ts'
export { processImage, remakeImage } from './processing/process-image.ts'
export { pruneScaledImages } from './processing/prune-images.ts'
export { removeImagesOfChanged, removeScaledImages } from './processing/remove-images.ts'
export { viewHelpers } from './view-helpers.ts'

/** The gallery processor, by alias and by class name. */
export const dataProcessors: Readonly<Record<string, DataProcessor>> = {
  gallery: galleryProcessor,
  'TYPO3\\CMS\\Frontend\\DataProcessing\\GalleryProcessor': galleryProcessor,
}

/** FILE, FILES, IMAGE and IMG_RESOURCE. They are apart from ../files because stdWrap rests on that folder. */
export const contentObjects: Readonly<Record<string, ContentObject>> = { ...fileObjects, ...imageObjects }
