import { createHash, getHashes } from 'node:crypto'

/** The checksums that PHP counts as hashes and OpenSSL lacks. Each gives 32 bits. */
const CHECKSUMS = new Map<string, (bytes: Buffer) => number>([
  ['crc32', bzip2Crc],
  ['crc32b', (bytes) => reflectedCrc(bytes, 0xedb88320)],
  ['crc32c', (bytes) => reflectedCrc(bytes, 0x82f63b78)],
  ['adler32', adler32],
  ['fnv132', (bytes) => bytes.reduce((sum, byte) => Math.imul(sum, 0x01000193) ^ byte, 0x811c9dc5)],
  ['fnv1a32', (bytes) => bytes.reduce((sum, byte) => Math.imul(sum ^ byte, 0x01000193), 0x811c9dc5)],
])

/** `hash`, in hexadecimal, or `undefined` for an algorithm that is not available. */
export function hash(algorithm: string, text: string): string | undefined {
  const checksum = CHECKSUMS.get(algorithm)
  if (checksum) return (checksum(Buffer.from(text)) >>> 0).toString(16).padStart(8, '0')
  const name = algorithm.replace('/', '-')
  return getHashes().includes(name) ? createHash(name).update(text).digest('hex') : undefined
}

function reflectedCrc(bytes: Buffer, polynomial: number): number {
  let crc = -1
  for (const byte of bytes) {
    crc ^= byte
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? polynomial : 0)
  }
  return ~crc
}

function bzip2Crc(bytes: Buffer): number {
  let crc = -1
  for (const byte of bytes) {
    crc ^= byte << 24
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0)
  }
  // PHP prints this one with its lowest byte first.
  const printed = Buffer.alloc(4)
  printed.writeInt32LE(~crc)
  return printed.readInt32BE()
}

function adler32(bytes: Buffer): number {
  let low = 1
  let high = 0
  for (const byte of bytes) {
    low = (low + byte) % 65_521
    high = (high + low) % 65_521
  }
  return (high << 16) | low
}
