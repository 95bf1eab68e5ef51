import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const inRepository = (path: string): string => fileURLToPath(new URL(path, import.meta.url))
const { exports } = JSON.parse(readFileSync(inRepository('package.json'), 'utf8'))

export default defineConfig(({ mode }) => ({
  resolve: {
    // Tests import the package by its name, and get the source of what it publishes.
    alias: Object.entries<{ default?: string }>(exports).flatMap(([subpath, { default: built }]) =>
      built === undefined
        ? []
        : {
            find: new RegExp(`^pagewright${subpath.slice(1)}$`),
            replacement: inRepository(built.replace(/dist(.*)\.js$/, 'src$1.ts')),
          },
    ),
  },
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/share-database-servers.ts',
    setupFiles: mode === 'node-sqlite' ? ['test/support/hide-sqlite-drivers.ts'] : [],
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
}))
