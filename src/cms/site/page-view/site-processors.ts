import type { DataProcessor } from '../contract/index.ts'
import { languageValues, siteVariable } from './site-variables.ts'

export const siteProcessor: DataProcessor = {
  async process(cObj, _contentObjectConfiguration, conf, processedData) {
    return { ...processedData, [await cObj.value(conf, 'as', 'site')]: siteVariable(cObj.request) }
  },
}

export const siteLanguageProcessor: DataProcessor = {
  async process(cObj, _contentObjectConfiguration, conf, processedData) {
    const values = languageValues(cObj.request, cObj.request.language)
    const name = await cObj.value(conf, 'as')
    if (name !== '') return { ...processedData, [name]: values }
    // TYPO3's manual gives `site` as the default name, which must not hide the site itself.
    return { site: values, ...processedData, siteLanguage: values }
  },
}
