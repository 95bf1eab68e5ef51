import { ownValue, type Sources, valueAt } from './source.ts'

/** The types that read what the renderer is working on. */
export const recordSources: Sources = {
  field: (key, _cObj, data) => valueAt(data, key),
  current: (_key, cObj) => cObj.current,
  parameters: (key, cObj) => ownValue(cObj.parameters, key),
  register: (key, cObj) => cObj.request.registers.get(key),
  page: (key, cObj) => ownValue(cObj.request.pageRecord, key) ?? '',
}
