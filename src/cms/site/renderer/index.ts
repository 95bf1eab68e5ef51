export { createRenderer } from './create-renderer.ts'
export { RenderingError } from './failures.ts'
export { Renderer } from './renderer.ts'
export { serveHolesOf } from './uncached.ts'
