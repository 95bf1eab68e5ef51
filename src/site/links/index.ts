export { type PageUrlOptions, pageUrl } from '../routing/index.ts'
