import { readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { createProject } from '../support/project.ts'
import { cli, projectWithEngines } from './cli.ts'

it('writes an EJS app without Vite unless asked otherwise, named as npm allows', async () => {
  const cwd = createProject()
  expect((await cli(['init', 'Mein Café'], { cwd })).stdout).toContain('cd "Mein Café"')
  const manifest = JSON.parse(readFileSync(join(cwd, 'Mein Café/package.json'), 'utf8'))
  expect(manifest.name).toBe('mein-cafe')
  expect(Object.keys({ ...manifest.dependencies, ...manifest.devDependencies })).toEqual([
    'ejs',
    'express',
    'pagewright',
  ])
})

it.each(['ejs', 'eta', 'pug', 'handlebars', 'nunjucks', 'liquid'])(
  'writes an app with %s that passes check',
  async (engine) => {
    const cwd = projectWithEngines()
    await cli(['init', '--engine', engine, '--vite'], { cwd })
    expect((await cli(['check'], { cwd })).stdout).toMatch(/^Checked \d files: 0 errors, 0 warnings/)
  },
)

it.each([
  ['fastify', ['@fastify/view', 'ejs', 'fastify']],
  ['koa', ['@koa/ejs', '@koa/router', 'koa']],
  ['hono', ['@hono/node-server', 'hono', 'tsx']],
  ['node', ['ejs']],
  ['fetch', ['@hono/node-server', 'ejs']],
])('writes an app for %s that asks for its own packages, and passes check', async (framework, packages) => {
  const cwd = projectWithEngines()
  await cli(['init', '--framework', framework], { cwd })
  const { dependencies } = JSON.parse(readFileSync(join(cwd, 'package.json'), 'utf8'))
  expect(Object.keys(dependencies)).toEqual([...packages, 'pagewright'].sort())
  expect(readFileSync(join(cwd, 'server.js'), 'utf8')).toContain(`from 'pagewright/${framework}'`)
  expect((await cli(['check'], { cwd })).stdout).toMatch(/^Checked \d files: 0 errors, 0 warnings/)
})

it.each([
  [['--framework', 'fastfy'], 'Did you mean'],
  [
    ['--framework', 'hono', '--engine', 'pug'],
    'no app for hono with pug. Leave out --engine, or choose from: jsx.',
  ],
  [['--engine', 'jsx'], 'no app for express with jsx'],
])('refuses %j, and writes nothing', async (args, message) => {
  const cwd = createProject()
  expect(await cli(['init', ...args], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  })
  expect(readdirSync(cwd)).toEqual([])
})

it('writes nothing, and names all that is in the way', async () => {
  const cwd = createProject({ 'server.js': 'mine', components: 'a file' })
  symlinkSync('nowhere', join(cwd, '.gitignore'))
  const { code, stderr } = await cli(['init'], { cwd })
  expect(code).toBe(1)
  expect(readdirSync(cwd).sort()).toEqual(['.gitignore', 'components', 'server.js'])
  for (const name of readdirSync(cwd)) expect(stderr).toContain(`${join(cwd, name)}\n`)
  expect(readFileSync(join(cwd, 'server.js'), 'utf8')).toBe('mine')
})

it('quotes the folder so that a shell expands nothing in it', async () => {
  expect((await cli(['init', "Jo's $hop"])).stdout).toContain(String.raw`cd 'Jo'\''s $hop'`)
})
