import { eager } from '../../../base/waiting/index.ts'
import type { ContentObject } from '../contract/index.ts'
import { caseObject, coa, text, user } from './basic.ts'
import { loadRegister, restoreRegister } from './registers.ts'

/** The content objects that need neither records nor files. */
export const contentObjects: Readonly<Record<string, ContentObject>> = {
  TEXT: eager(text),
  COA: eager(coa),
  COA_INT: (conf, cObj) => cObj.uncached({ contentObject: 'COA', conf }),
  USER: eager(user),
  USER_INT: (conf, cObj) => cObj.uncached({ contentObject: 'USER', conf }),
  CASE: eager(caseObject),
  LOAD_REGISTER: eager(loadRegister),
  RESTORE_REGISTER: restoreRegister,
}
