import { childrenOf, valueOf } from '../../../../languages/typoscript/index.ts'
import type { StdWrapStep } from '../../contract/index.ts'
import type { Steps } from '../define-step.ts'

/** The properties that call the app's functions. Their sub-properties belong to the function, and are no stdWrap. */
export const userFunctionSteps: Steps = {
  preUserFunc: calling('preUserFunc'),
  postUserFunc: calling('postUserFunc'),
  postUserFuncInt(content, conf, cObj) {
    const userFunction = valueOf(conf, 'postUserFuncInt')
    return userFunction
      ? cObj.uncached({ userFunction, conf: childrenOf(conf, 'postUserFuncInt'), content })
      : content
  },
}

function calling(key: string): StdWrapStep {
  return (content, conf, cObj) => {
    const name = valueOf(conf, key)
    return name ? cObj.callUserFunction(name, childrenOf(conf, key), content) : content
  }
}
