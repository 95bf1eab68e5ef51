import { randomUUID } from 'node:crypto'
import { existsSync, readdirSync, utimesSync } from 'node:fs'
import { basename, join } from 'node:path'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import {
  CurrentBuild,
  DAY_MS,
  markNeeded,
  pruneOutDir,
  pruneViteBuild,
  Sweep,
} from '../../src/pipeline/index.ts'
import { joinIndexName } from '../../src/pipeline/joining/join-index.ts'
import { hashedName } from '../../src/pipeline/output/hashed-name.ts'
import { passDays } from '../support/clock.ts'
import { createProject, writeFiles } from '../support/project.ts'
import { serve } from '../support/serve.ts'
import { createPipeline } from './create-pipeline.ts'

const PROJECT = {
  'a.js': 'import "./a.css"; import("./lazy.js")',
  'lazy.js': 'export {}',
  'a.css': '@font-face { font-family: a; src: url(font.woff2) }',
  'font.woff2': 'font',
}

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .flatMap((entry) => (entry.isFile() && !entry.parentPath.endsWith('.records') ? entry.name : []))
    .sort()
const stemsIn = (folder) =>
  [...new Set(filesIn(folder).map((name) => name.replace(/-\w{16}(\.\w+).*/, '$1')))].sort()
const month = () => new Sweep(30 * DAY_MS)

function dateBack(folder, days) {
  const time = new Date(Date.now() - days * DAY_MS)
  for (const name of readdirSync(folder, { recursive: true })) utimesSync(join(folder, name), time, time)
}

function useFakeIntervals() {
  vi.useFakeTimers({ toFake: ['setInterval', 'Date'] })
  onTestFinished(() => vi.useRealTimers())
}

describe('pruning outDir', () => {
  it('removes old files with their copies, records and drafts, and nothing else', async () => {
    const { link, outDir } = createPipeline(PROJECT)
    const name = basename(link('a.js').url)
    const foreign = ['app-0123456789abcdef.js', 'manifest.json', `notes.${randomUUID()}.tmp`, 'site.css.gz']
    writeFiles(outDir, Object.fromEntries(foreign.map((name) => [name, '{}'])))
    writeFiles(outDir, { [`${name}.br.${randomUUID()}.tmp`]: '' })
    const before = filesIn(outDir)

    passDays(29)
    await pruneOutDir(outDir, month())
    expect(filesIn(outDir)).toEqual(before)
    passDays(2)
    await pruneOutDir(outDir, month())
    expect(filesIn(outDir)).toEqual(foreign)
    expect(readdirSync(join(outDir, '.records'))).toEqual([])
  })

  it('keeps all that a running process can put into a page, without a request', async () => {
    useFakeIntervals()
    const { link, resolver, outDir } = createPipeline(PROJECT)
    link('a.js')
    resolver.publish('style', 'merged', 'a{}')
    const before = readdirSync(outDir, { recursive: true })
    passDays(40)
    vi.advanceTimersToNextTimer()
    await pruneOutDir(outDir, month())
    expect(readdirSync(outDir, { recursive: true })).toEqual(before)
  })

  it('keeps what a restarted process has reused', async () => {
    const { link, root, outDir } = createPipeline(PROJECT)
    link('a.js')
    const before = readdirSync(outDir, { recursive: true })
    passDays(40)
    createPipeline({}, { root, outDir }).link('a.js')
    await pruneOutDir(outDir, month())
    expect(readdirSync(outDir, { recursive: true })).toEqual(before)
  })

  it('keeps a file that a visitor asked for, and what it refers to', async () => {
    const { link, outDir } = createPipeline(PROJECT)
    const [style] = link('a.js').styles
    dateBack(outDir, 40)
    const origin = await serve(createPipeline({}, { outDir }).handle)
    await (await fetch(origin + style.url)).text()
    await pruneOutDir(outDir, month())
    expect(stemsIn(outDir)).toEqual(['a.css', 'font.woff2'])
    expect(filesIn(outDir)).toHaveLength(4)
  })
})

const manifestOf = (names, fields) =>
  JSON.stringify({
    version: 1,
    base: null,
    sources: { script: {}, style: {}, file: {} },
    files: Object.fromEntries(names.map((name) => [name, { size: 1, hashed: true }])),
    publicFiles: [],
    earlierFiles: [],
    ...fields,
  })

describe('pruning a build with a manifest', () => {
  const [old, current] = ['old', 'current'].map((name) => hashedName(name, '.js', name))

  it('keeps the current files for ever, and the others until they have not been current for the time', async () => {
    const joinIndex = joinIndexName('new')
    const outDir = createProject({ [old]: '', [current]: '', [joinIndex]: '', [joinIndexName('old')]: '' })
    writeFiles(outDir, { 'manifest.json': manifestOf([current], { joinIndex }) })
    dateBack(outDir, 400)
    await pruneOutDir(outDir, month())
    expect(filesIn(outDir)).toHaveLength(5)
    passDays(31)
    await pruneOutDir(outDir, month())
    expect(filesIn(outDir)).toEqual([current, 'manifest.json', joinIndex])
  })

  it('does not start the time again with each release', async () => {
    const outDir = createProject({ [old]: '', [current]: '', 'manifest.json': manifestOf([current]) })
    await pruneOutDir(outDir, month())
    passDays(31)
    writeFiles(outDir, { 'manifest.json': manifestOf([]) })
    utimesSync(join(outDir, 'manifest.json'), new Date(), new Date())
    await pruneOutDir(outDir, month())
    expect(filesIn(outDir)).toEqual([current, 'manifest.json'])
  })

  it.each(['{"sources":', manifestOf([], { version: 2 })])(
    'removes nothing beside the manifest %s',
    async (text) => {
      const outDir = createProject({ [old]: '', 'manifest.json': text })
      passDays(31)
      await expect(pruneOutDir(outDir, month())).rejects.toMatchObject({ code: 2110 })
      expect(filesIn(outDir)).toContain(old)
    },
  )

  it("removes from Vite's folder only what a manifest has listed there", async () => {
    const earlierFiles = ['assets/a-AAAAAAAA.js', 'assets/grün b-BBBBBBBB.js', '../outside.js']
    const root = createProject({
      'dist/.vite/pagewright.json': manifestOf(['assets/c-CCCCCCCC.js'], { earlierFiles }),
      'dist/assets/a-AAAAAAAA.js': '',
      'dist/assets/a-AAAAAAAA.js.br': '',
      'dist/assets/grün b-BBBBBBBB.js': '',
      'dist/assets/c-CCCCCCCC.js': 'import("./grün b-BBBBBBBB.js")',
      'dist/assets/own-DDDDDDDD.js': '',
      'outside.js': '',
    })
    passDays(31)
    await pruneViteBuild(join(root, 'dist'), month())
    expect(filesIn(root)).toEqual([
      'c-CCCCCCCC.js',
      'grün b-BBBBBBBB.js',
      'outside.js',
      'own-DDDDDDDD.js',
      'pagewright.json',
    ])
  })

  it("removes earlier join indexes from Vite's folder, unless one is still needed with its parts", async () => {
    const [gone, used, joinIndex] = ['a', 'b', 'c'].map((json) => `assets/${joinIndexName(json)}`)
    const part = 'assets/a-AAAAAAAA.js'
    const folder = createProject({
      '.vite/pagewright.json': manifestOf([], { assetsDir: 'assets', joinIndex, earlierFiles: [part] }),
      [gone]: '{}',
      [used]: JSON.stringify({ parts: [{ file: part }] }),
      [joinIndex]: '{}',
      [part]: '',
    })
    passDays(31)
    markNeeded(join(folder, used))
    await pruneViteBuild(folder, month())
    expect(filesIn(join(folder, 'assets'))).toEqual(
      [part, used, joinIndex].map((name) => basename(name)).sort(),
    )
  })

  it('keeps the files that a server ran on after a rollback', async () => {
    const name = 'a-AAAAAAAA.js'
    const release = { '.vite/pagewright.json': manifestOf([], { earlierFiles: [name] }) }
    const folder = createProject({ [name]: '', ...release })
    await pruneViteBuild(folder, month())
    passDays(31)
    writeFiles(folder, { '.vite/pagewright.json': manifestOf([name]) })
    new CurrentBuild({
      root: folder,
      outDir: folder,
      viteOutDir: folder,
      base: '/',
      logger: console,
    }).require()
    writeFiles(folder, release)
    await pruneViteBuild(folder, month())
    expect(filesIn(folder)).toContain(name)
  })
})

describe('development', () => {
  function developed() {
    const pipeline = createPipeline({ ...PROJECT, 'b.css': '' }, { mode: 'development' })
    const { root, outDir } = pipeline
    const save = (top) => {
      writeFiles(root, { 'b.css': `b { top: ${top}px }` })
      return join(outDir, basename(pipeline.link('b.css').url))
    }
    return { ...pipeline, save, start: (mode) => createPipeline({}, { root, outDir, mode }) }
  }

  it("removes earlier saves after a day, but not today's or what it still uses", async () => {
    useFakeIntervals()
    const { link, save, outDir } = developed()
    link('a.js')
    const yesterdays = save(1)
    const todays = save(2)
    await new Promise(setImmediate)
    passDays(2)
    vi.advanceTimersToNextTimer()
    const newest = save(3)
    await expect.poll(() => existsSync(yesterdays)).toBe(false)
    expect([todays, newest].map(existsSync)).toEqual([true, true])
    expect(stemsIn(outDir)).toEqual(expect.arrayContaining(['font.woff2', 'lazy.js', 'lazy.map']))
  })

  it('leaves the build of a production process that has stopped', async () => {
    const { save, start, built } = developed()
    start('production').link('a.js')
    const production = built()
    const old = save(1)
    await new Promise(setImmediate)
    passDays(400)
    save(2)
    await expect.poll(() => existsSync(old)).toBe(false)
    expect(built()).toEqual(expect.arrayContaining(production))
  })

  it('writes a removed module again when it is imported again', async () => {
    const { link, root, outDir } = developed()
    link('a.js')
    writeFiles(root, { 'a.js': 'export {}' })
    await new Promise(setImmediate)
    passDays(2)
    link('a.js')
    await expect.poll(() => stemsIn(outDir)).not.toContain('lazy.js')
    writeFiles(root, PROJECT)
    link('a.js')
    expect(stemsIn(outDir)).toContain('lazy.js')
  })
})
