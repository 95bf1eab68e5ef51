import { BUNDLED_CONFIG } from '../vite-internals.ts'

const FILTERED = Symbol.for('pagewright.watch-mode')

/**
 * Under `node --watch`, Node reports each imported file to the process that watches. Vite imports its config from a
 * file that it deletes at once, which would restart the app at each first request. Vite watches the config itself.
 */
export function hideConfigFromNodeWatch(): void {
  const { send } = process
  if (!process.env.WATCH_REPORT_DEPENDENCIES || send === undefined || FILTERED in send) return
  const filtered = (message: unknown, ...rest: unknown[]): boolean =>
    isAboutConfig(message) || Reflect.apply(send, process, [message, ...rest])
  process.send = Object.assign(filtered, { [FILTERED]: true })
}

function isAboutConfig(message: unknown): boolean {
  const files = (message as { 'watch:import'?: unknown } | null)?.['watch:import']
  return files !== undefined && [files].flat().every((file) => BUNDLED_CONFIG.test(String(file)))
}
