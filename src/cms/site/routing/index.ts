export { isEmailAddress, isSafeUrl, withDefaultScheme } from './external-url.ts'
export { followShortcuts } from './follow-shortcuts.ts'
export { pageTarget, pageUrl } from './page-url.ts'
export { languageOfPath, type Route, resolveId, resolveRoute } from './resolve-route.ts'
