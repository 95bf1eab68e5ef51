export { renderSiteCase as runCase } from '../render-site-case.ts'
