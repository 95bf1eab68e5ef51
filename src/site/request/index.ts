export { conditionContextOf } from './condition-context.ts'
export { Visit } from './visit.ts'
export type { CachedQuery } from './visitor-input.ts'
