export { isExpress, pageCache, pagewright } from './middleware.ts'
