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

const stylesheet = (start, bytes) => Buffer.concat([Buffer.from(start), Buffer.from(bytes)])

it.each([
  ['a code page', '@charset "windows-1251";', [0xe4, 0xe0], 'да'],
  ['a label in another spelling', '@charset " CP1251 ";', [0xe4, 0xe0], 'да'],
  ['Shift JIS, whose second byte can be a backslash', '@charset "Shift_JIS";', [0x95, 0x5c], '表'],
  ['bytes that are valid UTF-8 too', '@charset "gbk";', [0xc2, 0xa5], '楼'],
  ['Latin-1, which is Windows-1252', '@charset "iso-8859-1";', [0x80], '€'],
  ['Latin-1 in a file that was saved again as UTF-8', '@charset "iso-8859-1";', 'ä', 'ä'],
  ['UTF-16 in a file that is not', '@charset "utf-16";', 'ä', 'ä'],
  ['an unknown label', '@charset "klingon";', 'ä', 'ä'],
  ['a byte-order mark, which wins', '\ufeff@charset "windows-1251";', 'ä', 'ä'],
  ['single quotes, which browsers do not take', "@charset 'windows-1251';", 'ä', 'ä'],
])('reads a stylesheet whose @charset has %s', (_, start, bytes, expected) => {
  const file = stylesheet(start, bytes)
  expect(decodeText(file).split(';')[1]).toBe(expected)
  expect(readText(join(createProject({ 'a.css': file }), 'a.css')).split(';')[1]).toBe(expected)
})
