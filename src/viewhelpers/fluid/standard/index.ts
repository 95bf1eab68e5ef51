import type { ViewHelpers } from '../../../languages/fluid/index.ts'
import { arrayViewHelpers } from './arrays.ts'
import { conditionViewHelpers } from './conditions.ts'
import { debug } from './debug.ts'
import { encodingViewHelpers } from './encodings.ts'
import { loopViewHelpers } from './loops.ts'
import { numberViewHelpers } from './numbers.ts'
import { textViewHelpers } from './text.ts'

/** The `f:` ViewHelpers that work on values, by name. They need neither a page nor a site. */
export const standardViewHelpers: ViewHelpers = {
  ...arrayViewHelpers,
  ...conditionViewHelpers,
  ...encodingViewHelpers,
  ...loopViewHelpers,
  ...numberViewHelpers,
  ...textViewHelpers,
  debug,
}
