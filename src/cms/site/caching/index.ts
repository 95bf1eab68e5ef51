export { ChangeFollower } from './change-follower.ts'
export { cacheByInput, cacheFragment, stdWrapSteps } from './fragments.ts'
export { obtainPage, type StoredPage } from './pages.ts'
export { obtainRoute } from './routes.ts'
