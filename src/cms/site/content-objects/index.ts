import type { ContentObject } from '../contract/index.ts'
import { caseObject, coa, text, user } from './basic.ts'
import { loadRegister, restoreRegister } from './registers.ts'

/** The content objects that need neither records nor files. */
export const contentObjects: Readonly<Record<string, ContentObject>> = {
  TEXT: text,
  COA: coa,
  COA_INT: (conf, cObj) => cObj.uncached({ contentObject: 'COA', conf }),
  USER: user,
  USER_INT: (conf, cObj) => cObj.uncached({ contentObject: 'USER', conf }),
  CASE: caseObject,
  LOAD_REGISTER: loadRegister,
  RESTORE_REGISTER: restoreRegister,
}
