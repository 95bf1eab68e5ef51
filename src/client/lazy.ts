import { all, on } from './dom.ts'
import type { Lazy } from './plan.ts'
import { run } from './scripts.ts'

const observers: Record<string, () => void> = {}

/** Going back shows copies of the elements that were watched. */
export const watchAgain = (): unknown => Object.values(observers).map((observe) => observe())

export const watch = async ([when, selector, tags]: Lazy): Promise<void> => {
  let isLoaded: unknown
  const start = async (): Promise<void> => {
    isLoaded = await run(tags)
  }
  if (when === 'idle' || !all(selector)[0]) (self.requestIdleCallback || setTimeout)(start)
  else if (when === 'visible') {
    const observer = new IntersectionObserver((entries) => {
      if (entries.some((entry) => entry.isIntersecting)) start()
    })
    const observe = (): void => {
      observer.disconnect()
      for (const element of all(selector)) observer.observe(element)
    }
    observers[JSON.stringify([selector, tags])] = observe
    observe()
  } else {
    on<number>('pointerdown focusin click', async (event) => {
      const target = event.target as Element
      if (isLoaded || !target.closest(selector)) return
      // A click that comes before its handler is held back and played again.
      if (event.type === 'click') {
        event.preventDefault()
        event.stopImmediatePropagation()
      }
      await start()
      if (event.type === 'click') setTimeout(() => target.dispatchEvent(new MouseEvent('click', event)))
    })
  }
}
