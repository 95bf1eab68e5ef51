import { chmodSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { hashedName } from '../../src/pipeline/output/hashed-name.ts'
import { passDays } from '../support/clock.ts'
import { createProject } from '../support/project.ts'
import { cli } from './cli.ts'

const built = hashedName('a.js', '.js', '')

it('counts in a dry run what it then removes, in the folders of the config', async () => {
  const cwd = createProject({
    'pagewright.config.js': "export const site = { storages: { 1: 'media' }, pagewright: { outDir: 'out' } }",
    [`out/${built}`]: 'x'.repeat(1200),
    [`out/${built}.gz`]: 'x'.repeat(300),
    'media/_processed_/deleted.jpg/0123456789abcdef.jpg': 'image',
  })
  passDays(8)
  const report =
    ' what nothing has needed for 7d:\n  Built files in out: 2 files, 1.5 kB\n  Scaled images in media: 1 file, 5 B\n'
  expect((await cli(['prune'], { cwd })).stdout).toContain('for 30d:\n  Built files in out: 0 files, 0 B')
  expect((await cli(['prune', '--older-than', '7d', '--dry-run'], { cwd })).stdout).toBe(
    `Would remove${report}`,
  )
  expect(await cli(['prune', '--older-than', '7d'], { cwd })).toEqual({
    code: 0,
    stdout: `Removed${report}`,
    stderr: '',
  })
  expect([readdirSync(join(cwd, 'out')), readdirSync(join(cwd, 'media/_processed_'))]).toEqual([[], []])
})

it('finds the scaled images of a TYPO3 project in public/fileadmin', async () => {
  const cwd = createProject({
    'config/sites/main/config.yaml': 'rootPageId: 1',
    'public/fileadmin/_processed_/deleted.jpg/0123456789abcdef.jpg': 'image',
    'public/fileadmin/_processed_/a/b/csm_photo_0123456789.jpg': 'scaled by TYPO3',
  })
  passDays(31)
  expect((await cli(['prune'], { cwd })).stdout).toContain('Scaled images in public/fileadmin: 1 file, 5 B')
  expect(readdirSync(join(cwd, 'public/fileadmin/_processed_/a/b'))).toEqual(['csm_photo_0123456789.jpg'])
})

it.each(['7', '0d', '0.5h', '1m', 'soon'])('refuses --older-than %s', async (age) => {
  expect(await cli(['prune', '--older-than', age])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('such as 12h, 7d or 4w'),
  })
})

// Permissions bind neither root nor Windows.
it.runIf(process.getuid?.())('says which files it may not remove', async () => {
  const cwd = createProject({ [`.pagewright/${built}`]: '' })
  passDays(31)
  chmodSync(join(cwd, '.pagewright'), 0o555)
  const result = await cli(['prune'], { cwd })
  chmodSync(join(cwd, '.pagewright'), 0o755)
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining(`${built} (EACCES)`) })
})
