export { checkSite, type SiteCheck } from './check-site.ts'
export type { SiteFinding } from './findings.ts'
