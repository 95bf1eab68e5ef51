import { join } from 'node:path'
import { expect, it } from 'vitest'
import { decodeText, readText } from '../../../src/base/text/index.ts'
import { createProject } from '../../support/project.ts'

const TEXT = 'größe: 5 €'
const utf16 = (text) => Buffer.from(text, 'utf16le')

it.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16 LE', utf16(`\ufeff${TEXT}`)],
  ['UTF-16 BE', utf16(`\ufeff${TEXT}`).swap16()],
  ['UTF-16 LE without a mark', utf16(TEXT)],
  ['UTF-16 BE without a mark', utf16(TEXT).swap16()],
  ['UTF-8 with a stray byte', Buffer.concat([Buffer.from('größe: 5 '), Buffer.of(0x80)])],
  ['Windows-1252', Buffer.from('gr\xf6\xdfe: 5 \x80', 'latin1')],
])('reads %s', (_, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT)
  expect(readText(join(createProject({ 'a.txt': bytes }), 'a.txt'))).toBe(TEXT)
})

it('trusts a declared encoding where the bytes are not UTF-8', () => {
  expect(decodeText(Buffer.from([0xe4, 0xe0]), 'windows-1251')).toBe('да')
})
