#!/usr/bin/env node
import { run } from './run.ts'

// A reader such as `head` may leave early, which is no reason to stop half way.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error
  })
}

const { chdir, env, stdin, stdout, stderr } = process
const exitCode = await run(process.argv.slice(2), { cwd: process.cwd(), chdir, env, stdin, stdout, stderr })

// The app's config may have started timers or connections that would keep the process alive.
await Promise.all([stdout, stderr].map((stream) => new Promise((resolve) => stream.write('', resolve))))
process.exit(exitCode)
