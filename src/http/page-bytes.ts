const BUFFER_BYTES = 256 * 1024
const MAX_SPARE_BUFFERS = 16
const MAX_BYTES_A_CHARACTER = 3

/** Scratch memory, not state: a new Buffer for each page costs page faults and full collections. */
const spare: Buffer[] = []

export interface PageBytes {
  readonly bytes: Buffer
  /** Says that nothing reads the bytes any more. */
  readonly release?: () => void
}

/** A page's UTF-8, without first joining its pieces. With `mayBorrow`, the memory is lent until `release()`. */
export function encodePage(pieces: readonly string[], mayBorrow: boolean): PageBytes {
  const characters = pieces.reduce((sum, piece) => sum + piece.length, 0)
  if (!mayBorrow || characters * MAX_BYTES_A_CHARACTER > BUFFER_BYTES) {
    const length = pieces.reduce((sum, piece) => sum + Buffer.byteLength(piece), 0)
    return { bytes: fill(Buffer.allocUnsafe(length), pieces) }
  }
  const buffer = spare.pop() ?? Buffer.allocUnsafeSlow(BUFFER_BYTES)
  const release = (): void => {
    if (spare.length < MAX_SPARE_BUFFERS) spare.push(buffer)
  }
  return { bytes: fill(buffer, pieces), release }
}

function fill(buffer: Buffer, pieces: readonly string[]): Buffer {
  let length = 0
  for (const piece of pieces) length += buffer.write(piece, length)
  return buffer.subarray(0, length)
}
