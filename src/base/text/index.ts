export { decodeText } from './decode-text.ts'
export { entriesOf, isFile, isFolder, stampOf, statOf } from './file-stats.ts'
export { DEEPEST_JSON, DEEPEST_XML, findTooDeepElement, nestsDeeperThan } from './nesting.ts'
export { readText } from './read-text.ts'
