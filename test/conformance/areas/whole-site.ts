export { renderProjectCase as runCase } from '../render-project-case.ts'
