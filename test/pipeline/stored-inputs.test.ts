import { cpSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { BuildInputs, checkStoredInputs } from '../../src/pipeline/index.ts'
import { createProject, writeFiles } from '../support/project.ts'

const UNCHANGED = { changed: [], missing: [] }

function build() {
  const root = createProject({ 'src/a.js': 'a', 'package.json': '{}' })
  const inputs = new BuildInputs()
  inputs.readText(join(root, 'src/a.js'))
  for (const name of ['package.json', 'src', 'src/a.ts']) inputs.watch(join(root, name))
  return { root, inputs, store: () => JSON.parse(JSON.stringify(inputs.toStored(root))) }
}

it('holds for a copy of the project at another path', () => {
  const { root, store } = build()
  const copy = createProject()
  cpSync(root, copy, { recursive: true })
  expect(checkStoredInputs(store(), copy)).toEqual(UNCHANGED)
  expect(store().contents).toEqual(build().store().contents)
})

it('tells changed and new files from those that are gone', () => {
  const { root, store } = build()
  const stored = store()
  writeFiles(root, { 'src/a.js': 'b', 'src/a.ts': '' })
  rmSync(join(root, 'package.json'))
  expect(checkStoredInputs(stored, root)).toEqual({
    changed: ['src/a.js', 'src/a.ts'],
    missing: ['package.json'],
  })
})

it('does not vouch for files that changed while the build ran', () => {
  const { root, inputs, store } = build()
  writeFiles(root, { 'src/a.js': 'b', 'package.json': '{ "type": "module" }' })
  inputs.readText(join(root, 'src/a.js'))
  expect(checkStoredInputs(store(), root).changed).toEqual(['package.json', 'src/a.js'])
})

it('notices a link that leads to another file with the same text', () => {
  const root = createProject({ 'dark/index.js': 'x', 'light/index.js': 'x' })
  symlinkSync(join(root, 'dark'), join(root, 'theme'), 'junction')
  const inputs = new BuildInputs()
  inputs.watch(join(root, 'theme/index.js'))
  inputs.readText(join(root, 'dark/index.js'))
  const stored = inputs.toStored(root)
  expect(checkStoredInputs(stored, root)).toEqual(UNCHANGED)

  rmSync(join(root, 'theme'))
  symlinkSync(join(root, 'light'), join(root, 'theme'), 'junction')
  expect(checkStoredInputs(stored, root).changed).toEqual(['theme/index.js'])
})
