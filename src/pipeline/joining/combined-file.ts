import { promisify } from 'node:util'
import { brotliCompress, constants, gzip } from 'node:zlib'

const QUICK = 5

/** A combination, ready to be sent. */
export class CombinedFile {
  readonly name: string
  readonly bytes: Buffer
  #gzip: Promise<Buffer> | undefined
  #brotli: Promise<Buffer> | undefined
  #timesAsked = 0

  constructor(name: string, code: string) {
    this.name = name
    this.bytes = Buffer.from(code)
  }

  /** The first visitor does not wait for brotli's best level. That is made once a second one shows that it is wanted. */
  compressed(encoding: 'br' | 'gzip'): Promise<Buffer> {
    if (encoding === 'gzip') {
      this.#gzip ??= promisify(gzip)(this.bytes, { level: constants.Z_BEST_COMPRESSION })
      return this.#gzip
    }
    this.#brotli ??= compressWithBrotli(this.bytes, QUICK)
    if (++this.#timesAsked === 2) {
      const keep = (best: Buffer): void => {
        this.#brotli = Promise.resolve(best)
      }
      compressWithBrotli(this.bytes).then(keep, () => undefined)
    }
    return this.#brotli
  }
}

export function compressWithBrotli(bytes: Buffer, quality = constants.BROTLI_MAX_QUALITY): Promise<Buffer> {
  return promisify(brotliCompress)(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: quality } })
}
