import { expect, it } from 'vitest'
import { withSite } from './site.ts'

const flex = (fields, sheet = 'sDEF') => ({ data: { [sheet]: { lDEF: fields } } })
const onElement = (name, test) =>
  it(name, () =>
    withSite({}, (site) => {
      const save = async (pi_flexform) => {
        await site.write({ tt_content: { 7: { pi_flexform } } })
        return (await site.column('tt_content', 'pi_flexform', { uid: 7 }))[0]
      }
      return test(save, site)
    }),
  )
const valuesIn = (xml) => [...xml.matchAll(/"vDEF">([^<]*)/g)].map(([, value]) => value)

onElement("stores nested data as TYPO3's XML", async (save) => {
  expect(
    await save(flex({ 'settings.rows': { vDEF: 7 } })),
  ).toBe(`<?xml version="1.0" encoding="utf-8" standalone="yes" ?>
<T3FlexForms>
    <data>
        <sheet index="sDEF">
            <language index="lDEF">
                <field index="settings.rows">
                    <value index="vDEF">7</value>
                </field>
            </language>
        </sheet>
    </data>
</T3FlexForms>`)
})

onElement('merges it with what is stored', async (save) => {
  await save(flex({ a: { vDEF: 'one' }, b: { vDEF: 'two' }, c: { vDEF: 'three' } }))
  await save(flex({ d: { vDEF: [3, 4] }, e: { vDEF: true } }, 'more'))
  const xml = await save(flex({ b: { vDEF: 'second' }, c: { vDEF: null } }))
  expect(valuesIn(xml)).toEqual(['one', 'second', '', '3,4', '1'])
  expect(await save(null)).toBe(null)
})

onElement('keeps XML as it is given, also when a merge changes nothing', async (save) => {
  const xml = `\ufeff<T3FlexForms><data>\r\n<sheet index="sDEF"><language index="lDEF"><field index="a"><value index="vDEF"><![CDATA[<b>]]></value></field></language></sheet></data></T3FlexForms>`
  expect(await save(xml)).toBe(xml)
  expect(await save(flex({ a: { vDEF: '<b>' } }))).toBe(xml)
  expect(valuesIn(await save(flex({ b: { vDEF: 2 } })))).toEqual(['&lt;b&gt;', '2'])
})

onElement('keeps text as text, through later merges too', async (save) => {
  await save(flex({ 'a"><b': { vDEF: ' </value>]]>&amp;\r\n' }, bell: { vDEF: '\x07ü' } }))
  const xml = await save(flex({ other: { vDEF: 1 } }))
  expect(xml).toContain('<field index="a&quot;&gt;&lt;b">')
  expect(xml).toContain('"vDEF"> &lt;/value&gt;]]&gt;&amp;amp;&#13;\n</value>')
  expect(xml).toContain('<value index="vDEF" base64="1">B8O8</value>')
})

onElement("adds, orders and deletes a section's items", async (save) => {
  const slide = (title) => ({ slide: { el: { title: { vDEF: title } } } })
  const slides = async (el) => valuesIn(await save(flex({ slides: { el } })))
  expect(await slides({ a: slide('A'), b: slide('B') })).toEqual(['A', 'B'])
  expect(await slides({ c: slide('C'), a: slide('Z') })).toEqual(['Z', 'B', 'C'])
  expect(await slides({ c: { _ACTION: '' }, b: { _ACTION: 'DELETE' }, a: { _ACTION: '' } })).toEqual([
    'C',
    'Z',
  ])
})

onElement('refuses data of another shape, and says where', async (save) => {
  await expect(save({ settings: { rows: 7 } })).rejects.toThrow(
    /cannot have the key "settings". Nest it as in/,
  )
  await expect(save(flex({ rows: 7 }))).rejects.toThrow(/at data > sDEF > lDEF > rows must be nested as in/)
  await expect(save(flex({ rows: { vDEF: {} } }))).rejects.toThrow(/rows > vDEF must be text, not an object/)
  await expect(save([])).rejects.toThrow(/not a list/)
})

onElement('does not overwrite what it cannot read', async (save) => {
  await save('<T3FlexForms><data>')
  await expect(save(flex({ a: { vDEF: 1 } }))).rejects.toThrow(/no well-formed XML \(line 1.*Empty the field/)
})
