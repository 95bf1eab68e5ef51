export { translate } from './translate.ts'
export { viewHelpers } from './view-helpers.ts'
