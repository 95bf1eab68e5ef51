import type { Steps } from './define-step.ts'
import { conditionSteps } from './steps/conditions.ts'
import { dateSteps } from './steps/dates.ts'
import { debugSteps } from './steps/debug.ts'
import { encodingSteps } from './steps/encodings.ts'
import { fetchSteps } from './steps/fetch.ts'
import { listSteps } from './steps/lists.ts'
import { numberSteps } from './steps/numbers.ts'
import { replacementSteps } from './steps/replacement.ts'
import { textSteps } from './steps/text.ts'
import { userFunctionSteps } from './steps/user-functions.ts'
import { wrapSteps } from './steps/wraps.ts'

/**
 * The steps of this folder; `STD_WRAP_ORDER` puts them in order. A step runs when its level has the property's
 * value or children, and gets the level as it is written: it reads its value with `cObj.value(conf, name)`.
 */
export const stdWrapSteps: Steps = {
  ...fetchSteps,
  ...conditionSteps,
  ...listSteps,
  ...replacementSteps,
  ...numberSteps,
  ...dateSteps,
  ...textSteps,
  ...encodingSteps,
  ...wrapSteps,
  ...userFunctionSteps,
  ...debugSteps,
}
