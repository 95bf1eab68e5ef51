import { DatabaseError } from '../../../base/errors/index.ts'
import type { Link, Pool, PoolOptions, Purpose } from '../dialects/dialect.ts'

/** The share of a pool that writers leave to readers. */
const READERS_SHARE = 1 / 5

export function lockTimedOut(): DatabaseError {
  const message = 'Another writer held the lock for too long. Try again, or raise the option "lockTimeout".'
  return new DatabaseError(9032, message, { reason: 'busy' })
}

/** A server's pool in which writers wait in this process, without a connection, so that readers still get one. */
export class WriterLimits implements Pool {
  readonly #pool: Pool
  readonly #writers: Places
  /** Only one can hold the write lock, so only one needs to wait for it on the server. */
  readonly #lockers: Places

  constructor(pool: Pool, { poolSize, lockTimeout }: PoolOptions) {
    this.#pool = pool
    this.#writers = new Places(Math.max(1, poolSize - Math.ceil(poolSize * READERS_SHARE)), lockTimeout)
    this.#lockers = new Places(1, lockTimeout)
  }

  async acquire(purpose: Purpose): Promise<Link> {
    if (purpose === 'read') return this.#pool.acquire(purpose)
    const taken: (() => void)[] = []
    const leave = (): void => {
      for (const giveBack of taken.splice(0)) giveBack()
    }
    try {
      if (purpose === 'lock') taken.push(await this.#lockers.take())
      taken.push(await this.#writers.take())
      const link = await this.#pool.acquire(purpose)
      return {
        run: (sql, values) => link.run(sql, values),
        release(isBroken) {
          link.release(isBroken)
          leave()
        },
      }
    } catch (error) {
      leave()
      throw error
    }
  }

  close(): Promise<void> {
    return this.#pool.close()
  }
}

/** Lets a number of callers in, in the order in which they came. A long line is no failure; one that stands still is. */
class Places {
  readonly #waiting = new Set<() => void>()
  readonly #timeout: number
  #free: number
  #movedAt = 0

  constructor(count: number, timeout: number) {
    this.#free = count
    this.#timeout = timeout
  }

  /** Gives the function that frees the place. */
  async take(): Promise<() => void> {
    if (this.#free > 0) this.#free--
    else await this.#wait()
    const takenAt = performance.now()
    return () => {
      // A holder that ran into the timeout itself must not make all behind it wait that long again.
      if (performance.now() - takenAt < this.#timeout) this.#movedAt = performance.now()
      const [next] = this.#waiting
      if (next === undefined) this.#free++
      else next()
    }
  }

  #wait(): Promise<void> {
    return new Promise((resolve, reject) => {
      const enter = (): void => {
        clearTimeout(timer)
        this.#waiting.delete(enter)
        resolve()
      }
      const check = (): void => {
        const left = this.#movedAt + this.#timeout - performance.now()
        if (this.#movedAt > 0 && left > 0) timer = setTimeout(check, left)
        else if (this.#waiting.delete(enter)) reject(lockTimedOut())
      }
      let timer = setTimeout(check, this.#timeout)
      this.#waiting.add(enter)
    })
  }
}
