import { mkdirSync, readFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { digestOf } from '../output/hashed-name.ts'
import { writeAtomically } from '../output/write-built-file.ts'

/** The folder in an output folder for what Pagewright remembers. Static file servers pass over a name with a dot. */
export const RECORDS_FOLDER = '.records'

const VERSION = 1

/** Undefined if the file is missing, damaged or of another version. The checksum vouches for the shape. */
export function readRecord<Content>(path: string): Content | undefined {
  try {
    const { version, checksum, content } = JSON.parse(readFileSync(path, 'utf8'))
    return version === VERSION && checksum === digestOf(JSON.stringify(content)) ? content : undefined
  } catch {
    return undefined
  }
}

/** Does nothing where the folder cannot be written: whoever reads records must do without one anyway. */
export function writeRecord(path: string, content: object): void {
  const text = JSON.stringify({ version: VERSION, checksum: digestOf(JSON.stringify(content)), content })
  try {
    mkdirSync(dirname(path), { recursive: true })
    writeAtomically(path, Buffer.from(text))
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall === undefined) throw error
  }
}
