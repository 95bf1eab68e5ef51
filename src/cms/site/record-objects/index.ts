export { transformRecords } from './transform-records.ts'
