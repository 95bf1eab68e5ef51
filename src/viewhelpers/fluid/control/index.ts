import type { ViewHelpers } from '../../../languages/fluid/index.ts'
import { branchViewHelpers } from './branches.ts'
import { componentViewHelpers } from './components.ts'
import { outputViewHelpers } from './output.ts'
import { templateViewHelpers } from './templates.ts'
import { variableViewHelpers } from './variables.ts'

/** The ViewHelpers that decide what runs. They compile to plain statements instead of calls. */
export const controlViewHelpers: ViewHelpers = {
  ...branchViewHelpers,
  ...componentViewHelpers,
  ...outputViewHelpers,
  ...templateViewHelpers,
  ...variableViewHelpers,
}
