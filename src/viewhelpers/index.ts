/** @internal */
export { registerLoadedEjs } from './engines/ejs.ts'
/** @internal */
export { parseNunjucks } from './engines/nunjucks.ts'
/** @internal */
export { pageOfTemplate } from './engines/page-of-template.ts'
export * from './public.ts'
