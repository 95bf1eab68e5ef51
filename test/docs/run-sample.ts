import { randomUUID } from 'node:crypto'
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import express from 'express'
import { onTestFinished, vi } from 'vitest'
import { createProject, writeFiles } from '../support/project.ts'
import { serve } from '../support/serve.ts'
import { repository } from './markdown.ts'

/** A reader's project, with the packages installed. It is the working directory until the test ends. */
export function enterProject(files = {}) {
  const root = createProject({ 'package.json': '{ "type": "module" }', ...files })
  symlinkSync(join(repository, 'node_modules'), join(root, 'node_modules'), 'junction')
  process.chdir(root)
  onTestFinished(() => {
    process.chdir(repository)
    vi.unstubAllGlobals()
    vi.unstubAllEnvs()
    vi.restoreAllMocks()
  })
  return root
}

/** Runs a sample as a module of the project. `given` is what it takes for granted; `take` names its variables to return. */
export function run(code, { given = {}, take = [] } = {}) {
  for (const [name, value] of Object.entries(given)) vi.stubGlobal(name, value)
  const name = `${randomUUID()}.ts`
  writeFiles(process.cwd(), { [name]: `${code}\nexport { ${take.join(', ')} }` })
  return import(join(process.cwd(), name))
}

/** Runs a sample that calls `app.listen()`, but serves the app on a free port of loopback. */
export async function runServer(code, take = []) {
  const listen = vi.spyOn(express.application, 'listen').mockReturnValue(undefined)
  const variables = await run(code, { take })
  return { ...variables, origin: await serve(listen.mock.contexts.at(-1)) }
}

export async function textAt(origin, path = '/') {
  const response = await fetch(new URL(path, origin))
  const text = await response.text()
  if (!response.ok) throw new Error(`${path} answered ${response.status}: ${text}`)
  return text
}
