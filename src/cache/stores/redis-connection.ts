import { once } from 'node:events'
import type { Redis } from 'ioredis'
import { loadPeer } from '../../base/configuration/index.ts'
import { messageOf } from '../../base/errors/index.ts'

/** A connection that stays silent for this long is made anew: the server's name may lead elsewhere by now. */
const SILENCE_MS = 5000

/** The little that is needed of an ioredis client. */
export interface RedisClient {
  eval(script: string, numberOfKeys: number, ...args: string[]): Promise<unknown>
}

/** A client that connects at its first use, fails at once while Redis is away, and keeps trying to come back. */
export class RedisConnection implements RedisClient {
  readonly #redis: Redis
  #firstAttempt: Promise<unknown> | undefined
  #reconnection: Promise<unknown> | undefined
  #lastError: Error | undefined

  constructor(url: string) {
    const { Redis } = loadPeer<typeof import('ioredis')>('The option "cache.redis"', 'ioredis')
    this.#redis = new Redis(url, {
      lazyConnect: true,
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
      socketTimeout: SILENCE_MS,
      retryStrategy: (attempt) => Math.min(attempt * 100, 1000),
    })
    this.#redis.on('error', (error) => {
      this.#lastError = error
    })
  }

  async eval(script: string, numberOfKeys: number, ...args: string[]): Promise<unknown> {
    this.#firstAttempt ??= this.#redis.connect().catch(() => undefined)
    await this.#firstAttempt
    // It says why, where the client would only say that it is not connected.
    if (this.#redis.status !== 'ready' && this.#lastError !== undefined) throw this.#lastError
    try {
      return await this.#redis.eval(script, numberOfKeys, ...args)
    } catch (error) {
      if (!messageOf(error).includes('READONLY')) throw error
      await this.#reconnect()
      return this.#redis.eval(script, numberOfKeys, ...args)
    }
  }

  async close(): Promise<void> {
    this.#firstAttempt ??= Promise.resolve()
    const ended = this.#redis.status === 'ready' ? once(this.#redis, 'end') : undefined
    this.#redis.disconnect()
    await ended
  }

  /** After a failover the open connection leads to a replica, and a new one to the primary. */
  #reconnect(): Promise<unknown> {
    if (this.#reconnection !== undefined) return this.#reconnection
    this.#reconnection = once(this.#redis, 'ready').finally(() => {
      this.#reconnection = undefined
    })
    this.#redis.disconnect(true)
    return this.#reconnection
  }
}
