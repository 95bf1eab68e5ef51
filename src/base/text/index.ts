export { decodeText } from './decode-text.ts'
export { isFile, stampOf, statOf } from './file-stats.ts'
export { readText } from './read-text.ts'
