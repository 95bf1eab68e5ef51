import { PagewrightError } from '../../../base/errors/index.ts'

/** A condition is malformed or cannot be evaluated. It is reported with file and line, and counts as false. */
export class ConditionError extends PagewrightError {}
