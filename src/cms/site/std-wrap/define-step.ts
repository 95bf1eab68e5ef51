import { eager, wait } from '../../../base/waiting/index.ts'
import { toBool } from '../../../languages/php/index.ts'
import { branchOf, childrenOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer, StdWrapStep } from '../contract/index.ts'

/** One property of a level, as a step sees it. */
export interface Property {
  /** After the property's own stdWrap. */
  readonly value: string
  /** Its sub-properties. */
  readonly options: Config
  readonly cObj: ContentObjectRenderer
}

type Apply = (content: string, property: Property) => string | Promise<string>

/** Steps by the name of their property. */
export type Steps = Readonly<Record<string, StdWrapStep>>

/** A step that runs with any value of its property. */
export function withValue(name: string, apply: Apply): Steps {
  return {
    [name]: eager(function* (content, conf, cObj) {
      const value = yield* cObj.eager.value(conf, name)
      return yield* wait(apply(content, { value, options: childrenOf(conf, name), cObj }))
    }),
  }
}

/** A step that runs unless its value is empty or 0. */
export function whenOn(name: string, apply: Apply): Steps {
  return withValue(name, (content, property) => (toBool(property.value) ? apply(content, property) : content))
}

/** A step that has no value, and runs when it has sub-properties. */
export function withOptions(
  name: string,
  apply: (content: string, options: Config, cObj: ContentObjectRenderer) => string | Promise<string>,
): Steps {
  return {
    [name]: (content, conf, cObj) => {
      const options = branchOf(conf, name)
      return options ? apply(content, options, cObj) : content
    },
  }
}
