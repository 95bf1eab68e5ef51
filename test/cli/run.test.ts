import { expect, it } from 'vitest'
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

it.each([
  ['throw new Error("no secret")', 'failed to load: no secret'],
  ['export const databse = {}', 'Did you mean database?'],
  ['export default { site() {} }', 'the options that you give createSite()'],
])('reports the config `%s` in one line', async (config, message) => {
  const { code, stderr } = await cli(['migrate'], { cwd: createProject({ 'pagewright.config.js': config }) })
  expect(code).toBe(1)
  expect(stderr.trim().split('\n')).toEqual([expect.stringContaining(message)])
})
