import { PagewrightError } from '../base/errors/index.ts'

/** The cache's store did not do what it was asked. `cause` has the store's own error. */
export class CacheError extends PagewrightError {}
