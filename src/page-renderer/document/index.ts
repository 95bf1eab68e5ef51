export type { DocumentParts } from './document-parts.ts'
export { fillDocument } from './fill-document.ts'
export { isDocument } from './is-document.ts'
