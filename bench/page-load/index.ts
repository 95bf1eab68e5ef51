import { type Browser, chromium, errors } from 'playwright-core'
import { type Benchmark, type Goal, median } from '../measure.ts'
import { CONTESTANTS, type Contestant } from './contestants.ts'
import { PROTOCOLS, type Protocol, selfSignedCertificate, serve } from './protocols.ts'
import { type Load, type Outcome, outcomeOf, timeVisit } from './visit.ts'

const ROUNDS = 7
const PEER: Contestant = 'One esbuild bundle'
const WITH_GOALS: readonly Contestant[] = ['Pagewright, bundle', 'Pagewright, bundle and Vite']
const PATHS = ['/form', '/overview']

/** The form with an empty cache, and then the second page. */
type Visit = readonly [cold: Load, warm: Load]

interface Run {
  readonly name: Contestant
  readonly origins: Readonly<Record<Protocol, string>>
  readonly visits: Readonly<Record<Protocol, Visit[]>>
}

const COLUMNS = {
  'first paint': { digits: 0, of: ([cold]) => cold.firstPaint },
  'scripts run': { digits: 0, of: ([cold]) => cold.scriptsRun },
  requests: { digits: 0, of: ([cold]) => cold.requests },
  bytes: { digits: 0, of: ([cold]) => cold.bytes },
  'layout shift': { digits: 3, of: ([cold]) => cold.layoutShift },
  '2nd paint': { digits: 0, of: ([, warm]) => warm.firstPaint },
  '2nd requests': { digits: 0, of: ([, warm]) => warm.requests },
  '2nd bytes': { digits: 0, of: ([, warm]) => warm.bytes },
} satisfies Record<string, { digits: number; of: (visit: Visit) => number }>

/** How soon a visitor on a slow connection sees and can use a page of a real design system. */
export const pageLoad: Benchmark = async () => {
  const certificate = selfSignedCertificate()
  const runs = await Promise.all(
    (Object.keys(CONTESTANTS) as Contestant[]).map(async (name): Promise<Run> => {
      const origins = await serve(await CONTESTANTS[name](), certificate)
      // Without `bundle`, the first request builds the page's files.
      for (const path of PATHS) await (await fetch(origins['http/1.1'] + path)).text()
      return { name, origins, visits: { 'http/1.1': [], h2: [] } }
    }),
  )
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM_PATH ?? '/usr/bin/chromium',
    args: ['--disable-gpu', `--ignore-certificate-errors-spki-list=${certificate.fingerprint}`],
  })
  try {
    for (const path of PATHS) await checkOutcomes(browser, runs, path)
    for (let round = 0; round < ROUNDS; round++) await timeRound(browser, runs)
  } finally {
    await browser.close()
  }
  for (const protocol of Object.keys(PROTOCOLS) as Protocol[]) printTable(runs, protocol)
  return goalsOf(runs)
}

async function checkOutcomes(browser: Browser, runs: readonly Run[], path: string): Promise<void> {
  let expected: Outcome | undefined
  for (const { name, origins } of runs) {
    const outcome = await outcomeOf(browser, origins['http/1.1'] + path)
    expected ??= outcome
    const [idle] = outcome.components.find(([, isInitialised]) => !isInitialised) ?? []
    if (idle !== undefined) throw new Error(`${name} does not initialise ${idle} on ${path}.`)
    const difference = firstDifference(outcome.styles, expected.styles)
    if (difference) throw new Error(`${name} styles ${path} unlike ${runs[0]?.name}: ${difference}`)
  }
}

function firstDifference(styles: Outcome['styles'], expected: Outcome['styles']): string | undefined {
  if (styles.length !== expected.length) return 'the page has other elements.'
  for (const [index, style] of styles.entries()) {
    const [lines, expectedLines = []] = [style.split('\n'), expected[index]?.split('\n')]
    const line = lines.findIndex((text, each) => text !== expectedLines[each])
    if (line !== -1) return `${lines[0]} has "${lines[line]}" instead of "${expectedLines[line]}".`
  }
  return undefined
}

async function timeRound(browser: Browser, runs: readonly Run[]): Promise<void> {
  for (const protocol of Object.keys(PROTOCOLS) as Protocol[]) {
    for (const { name, origins, visits } of runs) {
      const urls = PATHS.map((path) => origins[protocol] + path)
      const [cold, warm] = await timeVisit(browser, urls).catch((error: Error) => {
        // Now and then an HTTP/2 connection with dozens of requests stalls. A second failure ends the run.
        if (!(error.cause instanceof errors.TimeoutError)) throw error
        console.log(`  ${name} stalled over ${PROTOCOLS[protocol]}, so the visit is repeated.`)
        return timeVisit(browser, urls)
      })
      if (cold?.protocol !== protocol || !warm) throw new Error(`${name} was not loaded over ${protocol}.`)
      visits[protocol].push([cold, warm])
    }
  }
}

function printTable(runs: readonly Run[], protocol: Protocol): void {
  const printRow = (name: string, cells: readonly string[]): void =>
    console.log(`  ${name.padEnd(28)}${cells.map((cell) => cell.padStart(13)).join('')}`)
  console.log(`\nGOV.UK Frontend over ${PROTOCOLS[protocol]} at 150 ms and 1.6 Mbit/s; times in ms`)
  printRow('', Object.keys(COLUMNS))
  for (const { name, visits } of runs) {
    const cells = Object.values(COLUMNS).map(({ digits, of }) =>
      median(visits[protocol].map(of)).toFixed(digits),
    )
    printRow(name, cells)
  }
}

function goalsOf(runs: readonly Run[]): Goal[] {
  const figure = (name: Contestant, column: keyof typeof COLUMNS): number =>
    median(runs.find((run) => run.name === name)?.visits['http/1.1'].map(COLUMNS[column].of) ?? [])
  return WITH_GOALS.flatMap((name) => {
    const againstPeer = (what: string, column: keyof typeof COLUMNS, atMost: number): Goal => ({
      name: `${name}: ${what}, times the one bundle's`,
      measured: figure(name, column) / figure(PEER, column),
      atMost,
    })
    return [
      againstPeer('first paint', 'first paint', 0.75),
      againstPeer('scripts run', 'scripts run', 1.05),
      againstPeer('first paint of the second page', '2nd paint', 1.25),
      { name: `${name}: layout shift`, measured: figure(name, 'layout shift'), atMost: 0.1 },
    ]
  })
}
