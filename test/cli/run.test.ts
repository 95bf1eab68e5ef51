import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createRequire } from 'node:module'
import { text } from 'node:stream/consumers'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { expect, it, onTestFinished } from 'vitest'
import manifest from '../../package.json' with { type: 'json' }
import { COMMANDS } from '../../src/cli/registry.ts'
import { createProject } from '../support/project.ts'
import { cli } from './cli.ts'

it.each([...COMMANDS.keys()])('lists %s, and has help for it', async (name) => {
  expect((await cli([])).stdout).toContain(`\n  ${name} `)
  for (const args of [
    [name, '--help'],
    [name, 'x', '-h'],
    ['help', name],
  ]) {
    expect(await cli(args)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining(`Usage: pagewright ${name}`),
    })
  }
})

it('tells its version', async () => {
  expect(await cli(['--version'])).toEqual({ code: 0, stdout: `${manifest.version}\n`, stderr: '' })
})

it.each([
  ['migarte', 'Did you mean migrate?'],
  ['constructor', 'no command "constructor"'],
  ['--config a.js check', 'Put the command before its options'],
  ['init --engin pug', 'Did you mean --engine?'],
  ['init --engine nunjuks', 'Did you mean nunjucks?'],
  ['init --engine --vite', '--engine needs a value'],
  ['init --vite=no', '--vite takes no value'],
  ['init --engine pug --engine ejs', 'only once'],
  ['init a b', '"b" is one too many'],
  ['cache', 'Choose from: flush'],
  ['migrate', 'DATABASE_URL'],
  ['check nowhere', 'no file or folder nowhere'],
])('answers "%s" with exit code 2 and advice', async (line, advice) => {
  expect(await cli(line.split(' '))).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(advice) })
})

it('takes what follows -- as arguments, and has help for help', async () => {
  expect((await cli(['check', '--', '-h'])).stderr).toContain('no file or folder -h')
  expect((await cli(['help', 'help'])).stdout).toContain('Commands:')
})

it('ends with its exit code, though the config keeps a timer and the reader has left', async () => {
  const cwd = createProject({
    'pagewright.config.mjs': 'setInterval(() => {}, 1000)',
    'a.html': '<f:nope />',
  })
  const tsx = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href
  const main = fileURLToPath(new URL('../../src/cli/index.ts', import.meta.url))
  const child = spawn(process.execPath, ['--import', tsx, main, 'check'], { cwd })
  onTestFinished(() => void child.kill())
  child.stdout.destroy()
  const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, 'exit')])
  expect(stderr).not.toContain('Error')
  expect(code).toBe(1)
})
