export { type Answer, type Forward, isAnswer, type Outcome, type Refusal, redirect } from './answer.ts'
export { answerFailure, ERROR_HANDLERS } from './error-pages.ts'
export { answerStaticRoute, staticRouteOf } from './static-routes.ts'
