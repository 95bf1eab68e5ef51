import { toBool } from '../../../../languages/php/index.ts'
import { isDefined } from '../../properties.ts'
import { warnOfMissingColumn } from '../../records/index.ts'
import { type Steps, whenOn, withOptions, withValue } from '../define-step.ts'
import { fieldValue, readData, toContent } from '../get-text/get-text.ts'
import { steeringStep } from '../pipeline.ts'

/** The properties that bring content in. */
export const fetchSteps: Steps = {
  ...whenOn('setContentToCurrent', (content, { cObj }) => {
    cObj.current = content
    return content
  }),
  ...withValue('setCurrent', (content, { value, cObj }) => {
    cObj.current = value
    return content
  }),
  ...withOptions('lang', (content, options, cObj) => {
    const { locale } = cObj.request.language
    const keys = [locale, locale.replace('-', '_'), locale.replace(/-.*/, '')]
    const key = keys.find((name) => isDefined(options, name))
    return key === undefined ? content : cObj.value(options, key)
  }),
  data: steeringStep(function* (_content, conf, cObj) {
    warnOfMissingColumn(cObj, conf, 'data', 'field:')
    return toContent(yield* readData(yield* cObj.eager.value(conf, 'data'), cObj))
  }),
  field: steeringStep(function* (_content, conf, cObj) {
    warnOfMissingColumn(cObj, conf, 'field')
    return toContent(fieldValue(yield* cObj.eager.value(conf, 'field'), cObj.data))
  }),
  current: steeringStep(function* (content, conf, cObj) {
    return toBool(yield* cObj.eager.value(conf, 'current')) ? (cObj.current ?? null) : content
  }),
  cObject: steeringStep((_content, conf, cObj) => cObj.eager.renderKey(conf, 'cObject')),
}
