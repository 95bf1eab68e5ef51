export * from './http-events.ts'
export type { RecordApiLimits } from './limits.ts'
export { type RecordApi, type RecordApiOptions, recordApi } from './record-api.ts'
export { RequestError } from './request-error.ts'
