// Alpine starts a component as soon as its markup is in the document. On a direct load its script has run by then.
import { on } from './dom.ts'
import type { LoaderPlan } from './plan.ts'
import { hasNewScripts } from './scripts.ts'

const global = self as { Alpine?: { deferMutations?(): void; flushAndStopDeferringMutations?(): void } }
let holders = 0

/** Has Alpine leave new markup alone until the result is called, if the plan has scripts that are yet to run. */
export const holdAlpine = (plan: LoaderPlan): (() => void) => {
  let isHeld = global.Alpine && hasNewScripts(plan[1])
  if (isHeld && !holders++) global.Alpine?.deferMutations?.()
  return () => {
    if (isHeld && !--holders) global.Alpine?.flushAndStopDeferringMutations?.()
    isHeld = false
  }
}

/** Components register in a listener for `alpine:init`, which fires once. One that comes later is called at once. */
export const serveLateListeners = (): void =>
  on('alpine:init', (event) =>
    queueMicrotask(() => {
      const listen = document.addEventListener
      document.addEventListener = (...args: Parameters<typeof listen>) =>
        args[0] === event.type && typeof args[1] === 'function'
          ? args[1](event)
          : listen.apply(document, args)
    }),
  )
