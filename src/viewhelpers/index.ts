/** @internal */
export { parseNunjucks } from './engines/nunjucks.ts'
export * from './public.ts'
