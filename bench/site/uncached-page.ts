import { fork } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import type { AddressInfo } from 'node:net'
import { transformSync } from 'esbuild'
import { installedProject, REPOSITORY } from '../installed-project.ts'
import { type Benchmark, type Goal, printFigures } from '../measure.ts'
import { buildRelease, RELEASE } from '../release.ts'
import type { Usage } from './app.ts'
import { checkComplete, filesOf, rowsOf, SHOWN_PATH } from './sample-site.ts'

const ELEMENTS = 15
const PAGES = 5000
/** The first pages pay for compiling the code, so their time is not counted. */
const WARM_UP = 1000
const PAGES_A_TURN = 100
const CONNECTIONS = 10

interface App {
  visit(): Promise<void>
  usage(): Promise<Usage>
  stop(): void
}

/** What a server spends on an uncached page, and the memory that it ends up with, beside the release's. */
export const uncachedPage: Benchmark = async () => {
  const release = buildRelease()
  const apps = [await startApp(REPOSITORY), ...(release === undefined ? [] : [await startApp(release)])]
  await takeTurns(apps, WARM_UP)
  const atStart = await Promise.all(apps.map((app) => app.usage()))
  await takeTurns(apps, PAGES - WARM_UP)
  const atEnd = await Promise.all(apps.map((app) => app.usage()))
  for (const app of apps) app.stop()

  const times = atEnd.map(({ cpu }, index) => (cpu - (atStart[index]?.cpu ?? 0)) / (PAGES - WARM_UP) / 1000)
  const megabytes = atEnd.map(({ rss }) => rss / 1e6)
  printFigures(`CPU time for an uncached page of ${ELEMENTS} elements`, byVersion(times), 'ms')
  const firstTimes = atStart.map(({ cpu }) => cpu / WARM_UP / 1000)
  printFigures(
    `The same for the first ${WARM_UP} pages, with the start of the process`,
    byVersion(firstTimes),
    'ms',
  )
  printFigures(`Resident memory after ${PAGES} pages`, byVersion(megabytes), 'MB')
  const [now = Number.NaN, then] = times
  const goals: Goal[] = [{ name: 'megabytes', measured: megabytes[0] ?? Number.NaN, atMost: 130 }]
  if (then !== undefined)
    goals.push({ name: `times as fast as ${RELEASE.name}`, measured: then / now, atLeast: 3 })
  return goals
}

/** So that noise hits all alike. */
async function takeTurns(apps: readonly App[], pages: number): Promise<void> {
  const browse = async (app: App): Promise<void> => {
    for (let page = 0; page < PAGES_A_TURN / CONNECTIONS; page++) await app.visit()
  }
  for (let served = 0; served < pages; served += PAGES_A_TURN) {
    for (const app of apps) await Promise.all(Array.from({ length: CONNECTIONS }, () => browse(app)))
  }
}

function byVersion(figures: readonly number[]): Record<string, number> {
  return Object.fromEntries(figures.map((figure, index) => [index === 0 ? 'now' : RELEASE.name, figure]))
}

/** Plain Node without flags, as users run it: tsx would add a thread of its own to the memory. */
async function startApp(pagewright: string): Promise<App> {
  const { code } = transformSync(readFileSync(new URL('app.ts', import.meta.url)), { loader: 'ts' })
  const rows = JSON.stringify(rowsOf(100, ELEMENTS))
  const cwd = installedProject(
    [['app.js', code], ['rows.json', rows], ...filesOf(ELEMENTS)],
    ['express', 'libsql'],
    pagewright,
  )
  const child = fork('app.js', { cwd, execArgv: [] })
  const ended = new AbortController()
  child.once('exit', (status) => ended.abort(new Error(`The app ended with ${status}.`)))
  const answer = async <Answer>(): Promise<Answer> => (await once(child, 'message', ended))[0]
  const { port } = await answer<AddressInfo>()
  return {
    visit: async () =>
      checkComplete(await (await fetch(`http://127.0.0.1:${port}${SHOWN_PATH}`)).text(), ELEMENTS),
    usage() {
      child.send('usage')
      return answer()
    },
    stop: () => child.disconnect(),
  }
}
