export {
  fillBody,
  fillOnceBuilt,
  fillStream,
  fillWhole,
  needsFilling,
  type WholeBody,
} from './body/fill-body.ts'
export { isPageResponse } from './body/html-response.ts'
export { WrittenBody } from './body/written-body.ts'
export * from './call.ts'
export { HttpCore } from './core.ts'
export { Exchange } from './exchange.ts'
export {
  type FileSender,
  mayJoin,
  restoreFileHeaders,
  sendFailure,
  sendFile,
} from './files/send-built-file.ts'
export { fillWithoutRequest } from './fill-without-request.ts'
export { addVary, headerText, headerValues } from './headers.ts'
export type { PageCacheOptions } from './page-cache/options.ts'
export { PageCache } from './page-cache/page-cache.ts'
export type { Visit } from './page-cache/visit.ts'
