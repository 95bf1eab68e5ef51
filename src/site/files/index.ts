export { SiteFile } from './records/site-file.ts'
export { publicUrlOf } from './storage/public-url.ts'
export { serveSiteFile } from './storage/serve-site-file.ts'
