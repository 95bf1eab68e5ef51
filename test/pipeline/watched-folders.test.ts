import { join } from 'node:path'
import { expect, it } from 'vitest'
import { BuildInputs } from '../../src/pipeline/build-inputs.ts'
import { checkStoredInputs } from '../../src/pipeline/stored-inputs.ts'
import { createProject, writeFiles } from '../support/project.ts'

it('takes a new name in a watched folder for a change, also once stored', () => {
  const root = createProject({ 'views/home.html': '' })
  const scan = new BuildInputs()
  scan.watchFolder(join(root, 'views'), 'built')
  const inputs = new BuildInputs()
  inputs.include(scan)
  const stored = JSON.parse(JSON.stringify(inputs.toStored(root)))

  writeFiles(root, { 'views/.home.html.swp': '', 'views/built/app.css': '' })
  expect(inputs.haveChanged()).toBe(false)
  expect(checkStoredInputs(stored, root).changed).toEqual([])

  writeFiles(root, { 'views/shop/cart.html': '' })
  expect(inputs.haveChanged()).toBe(true)
  expect(checkStoredInputs(stored, root).changed).toEqual(['views'])
})
