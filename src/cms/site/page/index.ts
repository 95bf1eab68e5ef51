export { dropDefaults } from './drop-defaults.ts'
export { findPageObject, type RenderedPage, renderPageObject } from './page-object.ts'
export type { ResponseHead } from './response-head.ts'
export { addSlot } from './slots.ts'
