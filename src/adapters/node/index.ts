export {
  answerWithFailure,
  type PagewrightMiddleware,
  pageCache,
  pagewright,
  type WithPage,
} from './middleware.ts'
