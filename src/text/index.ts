export { decodeText } from './decode-text.ts'
export { stampOf, statOf } from './file-stats.ts'
export { readText } from './read-text.ts'
