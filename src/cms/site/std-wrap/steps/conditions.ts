import { toBool, trim } from '../../../../languages/php/index.ts'
import { branchOf } from '../../../../languages/typoscript/index.ts'
import type { StdWrapStep } from '../../contract/index.ts'
import type { Steps } from '../define-step.ts'
import { fieldValue } from '../get-text/get-text.ts'
import { type Content, runLevel, STOP, steeringStep } from '../pipeline.ts'

function fallback(name: string, applies: (content: Content) => boolean): StdWrapStep {
  return steeringStep(function* (content, conf, cObj) {
    return applies(content) ? yield* cObj.eager.value(conf, name) : content
  })
}

/** The properties that replace the content, or end their level. */
export const conditionSteps: Steps = {
  override: steeringStep(function* (content, conf, cObj) {
    const value = yield* cObj.eager.value(conf, 'override')
    return toBool(trim(value)) ? value : content
  }),
  ifNull: fallback('ifNull', (content) => content === null),
  ifEmpty: fallback('ifEmpty', (content) => !toBool(trim(content ?? ''))),
  ifBlank: fallback('ifBlank', (content) => trim(content ?? '') === ''),
  stdWrap: steeringStep((content, conf, cObj) => runLevel(content, branchOf(conf, 'stdWrap'), cObj)),
  required: steeringStep(function* (content, conf, cObj) {
    return !content && toBool(yield* cObj.eager.value(conf, 'required')) ? STOP : content
  }),
  if: steeringStep(function* (content, conf, cObj) {
    return (yield* cObj.eager.checkIf(branchOf(conf, 'if'))) ? content : STOP
  }),
  fieldRequired: steeringStep(function* (content, conf, cObj) {
    const value = fieldValue(yield* cObj.eager.value(conf, 'fieldRequired'), cObj.data)
    return toBool(typeof value === 'string' ? trim(value) : value) ? content : STOP
  }),
}
