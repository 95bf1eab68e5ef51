import type { Mode } from '../../../base/configuration/index.ts'
import { toText } from '../../../languages/php/index.ts'
import type { ConditionContext } from '../../../languages/typoscript/index.ts'
import type { PartOptions } from '../contract/index.ts'

const TYPO3_VERSION = '13.4.0'

interface Site {
  readonly mode: Mode
  readonly options: PartOptions
  readonly configuration: object | undefined
}

/** `Production` or `Development`. A project may name another, such as `Production/Staging`, as it does for TYPO3. */
export function applicationContextOf({ mode, configuration }: Site): string {
  return (
    (configuration && process.env.TYPO3_CONTEXT) || (mode === 'production' ? 'Production' : 'Development')
  )
}

/** What conditions see without a request. */
export function processContextOf(site: Site): Required<ConditionContext> {
  return {
    variables: {
      applicationContext: applicationContextOf(site),
      typo3: { version: TYPO3_VERSION, branch: '13.4', devIpMask: '' },
    },
    functions: {
      getenv: (name: unknown) => process.env[toText(name)] ?? false,
      feature: (name: unknown) => site.options.features?.[toText(name)] === true,
      compatVersion: (version: unknown) =>
        toText(version).localeCompare(TYPO3_VERSION, 'en', { numeric: true }) <= 0,
    },
  }
}
