import type { DataProcessor } from 'pagewright/site'

/** Counts the words of `text`, and the seconds that they take at `wordsPerMinute`. */
export const readingTime: DataProcessor = {
  async process(cObj, _template, conf, variables) {
    const words = (await cObj.value(conf, 'text')).match(/\S+/g)?.length ?? 0
    const wordsPerMinute = Number(await cObj.value(conf, 'wordsPerMinute', '200'))
    const seconds = Math.ceil((words * 60) / wordsPerMinute)
    return { ...variables, [await cObj.value(conf, 'as', 'reading')]: { words, seconds } }
  },
}
