export { decodeText } from './decode-text.ts'
export { entriesOf, isFile, isFolder, stampOf, statOf } from './file-stats.ts'
export { readText } from './read-text.ts'
