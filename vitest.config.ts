import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { defineConfig, type TestUserConfig } from 'vitest/config'
import { BaseSequencer, type TestSpecification } from 'vitest/node'

const inRepository = (path: string): string => fileURLToPath(new URL(path, import.meta.url))
const { exports } = JSON.parse(readFileSync(inRepository('package.json'), 'utf8'))

// Tests import the package by its name, and get the source of what it publishes.
const alias = Object.entries<{ default?: string }>(exports).flatMap(([subpath, { default: built }]) =>
  built === undefined
    ? []
    : {
        find: new RegExp(`^pagewright${subpath.slice(1)}$`),
        replacement: inRepository(built.replace(/dist(.*)\.js$/, 'src$1.ts')),
      },
)

/** These change a module for good, as `vi.mock()` and `registerEjs()` do, so each file gets a new process. */
const ISOLATED = [
  'test/{docs,moving,playground}/*.test.ts',
  'test/adapters/express/hints.test.ts',
  'test/cms/database/node-sqlite.test.ts',
  'test/discovery/engines.test.ts',
  'test/page-renderer/places.test.ts',
  'test/pipeline/reuse.test.ts',
  'test/viewhelpers/{asset-url,engines,layouts,own-data}.test.ts',
]

/** Without earlier timings, large files start first. The conformance cases take longest, but their file is small. */
class ConformanceFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (moduleId.includes('conformance') ? 0 : 1)
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b))
  }
}

export default defineConfig(({ mode }) => {
  const hideDrivers = mode === 'node-sqlite' ? ['test/support/hide-sqlite-drivers.ts'] : []
  const project = (files: TestUserConfig) => ({
    resolve: { alias },
    test: {
      ...files,
      tags: [{ name: 'slow', description: 'Costly repeats and soaks, which `npm test` leaves out.' }],
      setupFiles: ['test/support/restore-process.ts', ...hideDrivers],
      // With more room for short-lived objects, V8 collects garbage less often.
      execArgv: ['--max-semi-space-size=64'],
      testTimeout: 60_000,
      hookTimeout: 60_000,
    },
  })
  return {
    test: {
      globalSetup: 'test/support/share-database-servers.ts',
      maxWorkers: '100%',
      sequence: { sequencer: ConformanceFirst },
      projects: [
        // Loading the source anew for each file would take longer than most files' tests.
        project({ name: 'shared', include: ['test/**/*.test.ts'], exclude: ISOLATED, isolate: false }),
        project({ name: 'isolated', include: ISOLATED }),
      ],
    },
  }
})
