export type * from './contract/arguments.ts'
export type * from './contract/context.ts'
export { defineViewHelper } from './contract/define-view-helper.ts'
export type * from './contract/view-helper.ts'
