export { currentExchange, FetchCall } from './fetch-call.ts'
export { FetchReply, fillResponse } from './fill-response.ts'
export { type FetchHandler, type PagewrightHandler, pageCache, pagewright } from './handlers.ts'
export { answerThroughNode } from './node-stand-ins.ts'
