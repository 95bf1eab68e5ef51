import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const src = fileURLToPath(new URL('src', import.meta.url))

export default defineConfig({
  resolve: {
    alias: [
      { find: /^pagewright$/, replacement: `${src}/index.ts` },
      { find: /^pagewright\/fluid$/, replacement: `${src}/viewhelpers/fluid/index.ts` },
      { find: /^pagewright\/(.+)$/, replacement: `${src}/$1/public.ts` },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/share-database-servers.ts',
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
})
