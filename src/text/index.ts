export { decodeText } from './decode-text.ts'
export { readText } from './read-text.ts'
