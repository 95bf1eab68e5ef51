// `app.use()` tells only a sub-app where it is mounted. So this file relies on Express's internals: a sub-app is whatever
// has `handle` and `set`, and its layer is the last of the router's stack when it hears of the mounting.
import type { ExpressApp } from './express-types.ts'

interface Router {
  readonly stack?: { name: string; handle: { readonly name: string } }[]
}

/** Has `app.use(middleware)` call `listener`. In all else it stays ordinary middleware. */
export function onMount(middleware: { readonly name: string }, listener: (app: ExpressApp) => void): void {
  const emit = (_event: 'mount', app: ExpressApp & { _router?: Router; router?: Router }): void => {
    const layer = (app._router ?? app.router)?.stack?.at(-1)
    // What Express wraps around a sub-app would undo the prototypes that earlier middleware gave `req` and `res`.
    if (layer?.name === 'mounted_app') Object.assign(layer, { name: middleware.name, handle: middleware })
    listener(app)
  }
  Object.assign(middleware, { handle: middleware, set: () => undefined, emit })
}
