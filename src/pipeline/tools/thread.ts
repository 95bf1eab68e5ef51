import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads'
import { ownPackageFolder } from '../../base/configuration/index.ts'

/** Work that a thread has begun. */
export interface Job<Output> {
  /** Keeps the process alive until the job ends, as waiting for a file would. */
  finished(): Promise<Output>
  /** Stops this thread until the job ends. */
  wait(): Output
}

type Outcome<Output> = { readonly output: Output } | { readonly error: unknown }

const LONGEST_WAIT_MS = 10 * 60_000

// Whatever happens to the job, its outcome is posted: a caller in wait() gets no events.
const START = `
const { parentPort, workerData: { url, tsx } } = require('node:worker_threads')
const loading = tsx ? import(tsx).then((api) => api.tsImport(url, url)) : import(url)
loading.catch(() => {})
const open = new Set()
const end = (job, outcome) => {
  if (!open.delete(job)) return
  job.port.postMessage(outcome)
  Atomics.store(job.signal, 0, 1)
  Atomics.notify(job.signal, 0)
}
const endAll = (error) => open.forEach((job) => end(job, { error: new Error(String(error?.stack ?? error)) }))
process.on('uncaughtException', endAll).on('exit', () => endAll('The thread ended before its work.'))
parentPort.on('message', (job) => {
  open.add(job)
  loading.then(({ run }) => run(job.input)).then((output) => end(job, { output })).catch((error) => end(job, { error }))
})`

/**
 * Calls the export `run` of one of our modules in a thread of its own. Pages are filled synchronously, and this lets
 * them wait for tools that only have promises. An error loses its class on the way, so `run` should return its problems.
 */
export class Thread<Input, Output> {
  readonly #module: string
  #worker: Worker | undefined

  /** `module` is a file below src that ends in `.thread.ts`, without the `.ts`. */
  constructor(module: `${string}.thread`) {
    this.#module = module
  }

  start(input: Input): Job<Output> {
    const { port1: results, port2: port } = new MessageChannel()
    const signal = new Int32Array(new SharedArrayBuffer(4))
    this.#worker ??= this.#spawn()
    this.#worker.postMessage({ input, port, signal }, [port])

    let outcome: Outcome<Output> | undefined
    let settle = (): void => {}
    const settled = new Promise<void>((resolve) => {
      settle = resolve
    })
    const end = (result: Outcome<Output>): void => {
      outcome ??= result
      results.close()
      settle()
    }
    const take = (): Output => {
      if (outcome !== undefined && 'output' in outcome) return outcome.output
      throw outcome?.error
    }
    const lose = (): void => end({ error: new Error(`The thread ${this.#module} gave no answer.`) })
    results.on('message', end).on('close', lose).unref()
    return {
      finished() {
        if (outcome === undefined) results.ref()
        return settled.then(take)
      },
      wait() {
        if (outcome === undefined) Atomics.wait(signal, 0, 0, LONGEST_WAIT_MS)
        const received = outcome === undefined ? receiveMessageOnPort(results) : undefined
        if (received === undefined) lose()
        else end(received.message)
        return take()
      },
    }
  }

  /** Frees its memory. Another job would start it again. */
  async close(): Promise<void> {
    const worker = this.#worker
    this.#worker = undefined
    await worker?.terminate()
  }

  #spawn(): Worker {
    const home = ownPackageFolder()
    const isBuilt = !new URL(import.meta.url).pathname.endsWith('.ts')
    const url = pathToFileURL(join(home, isBuilt ? `dist/${this.#module}.js` : `src/${this.#module}.ts`)).href
    const tsx = isBuilt ? undefined : import.meta.resolve('tsx/esm/api')
    // The app's own flags, such as --input-type or an agent to preload, are not for this code.
    const worker = new Worker(START, { eval: true, execArgv: [], workerData: { url, tsx } })
    const forget = (): void => {
      if (this.#worker === worker) this.#worker = undefined
    }
    worker.on('error', forget).on('exit', forget).unref()
    return worker
  }
}
