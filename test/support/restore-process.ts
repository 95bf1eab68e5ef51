// Runs before each test file. The files of a worker share its process, so each must leave it as it was.

// esbuild keeps the working directory that it was loaded in, which must outlive the tests' projects.
import 'esbuild'
import { afterAll, vi } from 'vitest'

const env = { ...process.env }
// Hono's server for Node puts classes of its own in their place.
const { Request, Response } = globalThis

afterAll(() => {
  vi.useRealTimers()
  vi.restoreAllMocks()
  vi.unstubAllGlobals()
  vi.unstubAllEnvs()
  for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name]
  Object.assign(process.env, env)
  for (const [name, value] of Object.entries({ Request, Response })) {
    Object.defineProperty(globalThis, name, { value })
  }
})
