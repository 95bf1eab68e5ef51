export { checkValue } from './check-value.ts'
export type { Checked } from './checked.ts'
export { normalizeSlug, slugify } from './slugs.ts'
