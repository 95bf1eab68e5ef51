import { describe, expect, it } from 'vitest'
import { renderSetup } from '../../../support/site.ts'

const TABLE = '<f:for each="{abstract}" as="row">(<f:for each="{row}" as="cell">[{cell}]</f:for>)</f:for>'

function render(template, properties, options = {}) {
  const setup = `page.10 = FLUIDTEMPLATE\npage.10 {\nfile = view.html\n${properties}\n}`
  return renderSetup(setup, { files: { 'view.html': template, '.env': 'secret' }, ...options })
}

describe('FLUIDTEMPLATE', () => {
  it.each(['.env', '../view.html', 'my_ext/../view.html', 'EXT:my_ext/../view.html', '/outside/view.html'])(
    'refuses the file %s from a request',
    async (path) => {
      const url = `/?view=${encodeURIComponent(path)}`
      await expect(render('', 'file.data = GP:view', { url })).rejects.toThrow(
        /lies outside.*setup.typoscript:6/,
      )
    },
  )

  it("finds Layouts/ and Partials/ beside its file, unless the site's options name folders", async () => {
    const files = {
      'view.html': '<f:layout name="Frame" /><f:section name="Body"><f:render partial="Bit" /></f:section>',
      'Layouts/Frame.html': '[<f:render section="Body" />]',
      'Partials/Bit.html': 'inner',
      'bits/Bit.html': 'named',
    }
    expect(await render('', '', { files })).toBe('[inner]')
    expect(await render('', '', { files, fluid: { partialRootPaths: 'bits' } })).toBe('[named]')
  })

  it('keeps the order of numeric settings', async () => {
    const template =
      '<f:for each="{settings.sizes}" as="size" key="key">{key}{size} </f:for>{settings.sizes.10}'
    expect(await render(template, 'settings.sizes.20 = a\nsettings.sizes.10 = b')).toBe('20a 10b b')
  })
})

describe('data processors', () => {
  it('run by number with four arguments, unless their condition fails', async () => {
    const note = {
      process: (cObj, object, own, data) => ({
        ...data,
        notes: `${data.notes ?? ''}${own.text}:${object.file}:${cObj.data.uid} `,
      }),
    }
    const properties =
      'dataProcessing {\n20 = note\n20.text = b\n3 < .20\n3.text = a\n30 < .20\n30.if.isTrue = 0\n}'
    expect(await render('{notes}', properties, { dataProcessors: { note } })).toBe(
      'a:view.html:1 b:view.html:1 ',
    )
  })

  it('are named, with file and line, when they are unknown or return nothing', async () => {
    await expect(render('', 'dataProcessing.10 = spilt')).rejects.toThrow(
      /setup.typoscript:7\). Did you mean split/,
    )
    const dataProcessors = { silent: { process() {} } }
    await expect(render('', 'dataProcessing.10 = silent', { dataProcessors })).rejects.toThrow(
      /Return processedData/,
    )
  })
})

describe('the CSV processor', () => {
  const readTable = (abstract, more = '') =>
    render(
      TABLE,
      `dataProcessing.10 = comma-separated-value\ndataProcessing.10 {\nfieldName = abstract\n${more}\n}`,
      {
        rows: { pages: [{ uid: 1, abstract }] },
      },
    )

  it.each([
    ['\uFEFF"a",b\r\n"c\r\nd",e\r\n', '([a][b])([c\nd][e])'],
    ['a,b\rc,d', '([a][b])([c][d])'],
    ['sep=;\na;1,5', '([a][1,5])'],
    ['a, "b, ""c"", d", e', '([a][b, &quot;c&quot;, d][ e])'],
    ['5" disk,a<br>b', '([5&quot; disk][a\nb])'],
    ['"open,a\nb,c', '([&quot;open][a])([b][c])'],
  ])('reads %j', async (text, expected) => {
    expect(await readTable(text)).toBe(expected)
  })

  it('takes quotes as text when the enclosure is empty', async () => {
    expect(await readTable('"a|b"', 'fieldDelimiter = |\nfieldEnclosure =')).toBe('([&quot;a][b&quot;])')
  })

  it('warns of text that seems to have another delimiter', async () => {
    const warnings = []
    const logger = { warn: (message) => warnings.push(message), error() {} }
    const properties = 'dataProcessing.10 = comma-separated-value\ndataProcessing.10.fieldName = abstract'
    await render(TABLE, properties, {
      logger,
      rows: { pages: [{ uid: 1, abstract: 'name;price\ntea;1,50' }] },
    })
    expect(warnings).toEqual([expect.stringMatching(/pages:1.*";".*Set fieldDelimiter/)])
  })

  it('limits the cells that padding makes', async () => {
    await expect(readTable('a', 'maximumColumns = 9999999')).rejects.toThrow(/at most 1000000 cells/)
  })
})

describe('f:cObject', () => {
  const LIB = '}\nlib.name = TEXT\nlib.name.current = 1\npage.10 {'

  it('reads the current value from a field, also through the getters of a class', async () => {
    class Author {
      getName = () => 'Ada'
    }
    const author = { process: (_cObj, _object, _own, data) => ({ ...data, author: new Author() }) }
    const template = '<f:cObject typoscriptObjectPath="lib.name" data="{author}" currentValueKey="name" />'
    expect(await render(template, `dataProcessing.10 = author\n${LIB}`, { dataProcessors: { author } })).toBe(
      'Ada',
    )
  })

  it('suggests the nearest path', async () => {
    await expect(render('<f:cObject typoscriptObjectPath="lib.naem" />', LIB)).rejects.toThrow(
      /Did you mean name/,
    )
  })
})
