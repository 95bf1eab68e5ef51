import { didYouMean, UsageError } from '../../../base/errors/index.ts'
import { eager, type Work, wait } from '../../../base/waiting/index.ts'
import { isPlainObject, typeName } from '../../../languages/php/index.ts'
import { branchOf, childrenOf, numericKeysOf, valueOf, whereIs } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer, DataProcessor, Row } from '../contract/index.ts'

/** Passes `data` through the processors in `conf.dataProcessing`, by number. One whose `if` fails is left out. */
export const runDataProcessors = eager(function* (
  cObj: ContentObjectRenderer,
  conf: Config,
  data: Row,
): Work<Row> {
  const list = childrenOf(cObj.resolveReference(conf, 'dataProcessing'), 'dataProcessing')
  let processed = data
  for (const key of numericKeysOf(list)) {
    const resolved = cObj.resolveReference(list, key)
    const name = valueOf(resolved, key)
    if (!name) {
      cObj.warn(
        `dataProcessing.${key} names no processor and is skipped. Give it one, such as "split".`,
        list,
        key,
      )
      continue
    }
    const processor = processorNamed(cObj, name, whereIs(list, key))
    const settings = childrenOf(resolved, key)
    if (!(yield* cObj.eager.checkIf(branchOf(settings, 'if')))) continue

    processed = yield* wait(processor.process(cObj, conf, settings, processed))
    if (!isPlainObject(processed)) {
      const message = `The data processor "${name}" gave ${typeName(processed)}${whereIs(list, key)}. Return processedData.`
      throw new UsageError(1600, message, { name })
    }
  }
  return processed
})

function processorNamed(cObj: ContentObjectRenderer, name: string, where: string): DataProcessor {
  const { dataProcessors } = cObj.request.site.registries
  // A PHP class name means the same with a backslash in front.
  const create = dataProcessors.get(name.replace(/^\\/, ''))
  if (create) return create()
  const advice = didYouMean(name, dataProcessors.keys()) || ' Add it to "dataProcessors" of createSite().'
  throw new UsageError(1601, `There is no data processor "${name}"${where}.${advice}`, { name })
}
