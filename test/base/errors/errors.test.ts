import { ConfigurationError, createPagewright, OrderError, PagewrightError } from 'pagewright'
import { describe, expect, it } from 'vitest'
import { sourceFiles } from '../../support/source-files.ts'
import { thrownBy } from '../../support/thrown-by.ts'

describe('error codes', () => {
  const sites = sourceFiles.flatMap(({ path, text }) =>
    [...text.replace(/^ *\*.*$/gm, '').matchAll(/new (\w+Error)\(\s*([^,)]*)/g)].map(([, type, code]) => ({
      path,
      type,
      code,
    })),
  )

  it('are literal numbers at every throw site', () => {
    expect(sites.length).toBeGreaterThan(30)
    expect(sites.filter(({ code }) => !/^\d{4}$/.test(code))).toEqual([])
  })

  it('are unique', () => {
    expect(sites.filter((site) => sites.some((other) => other !== site && other.code === site.code))).toEqual(
      [],
    )
  })
})

it('has a name, and a code and details that cannot be changed', () => {
  const error = new OrderError(1, 'cycle', { identifiers: ['a'] })
  expect(error).toBeInstanceOf(PagewrightError)
  expect(error.name).toBe('OrderError')
  expect(() => Object.assign(error, { code: 2 })).toThrow(TypeError)
  expect(() => Object.assign(error.details, { identifiers: [] })).toThrow(TypeError)
  expect(() => error.details.identifiers.push('b')).toThrow(TypeError)
})

describe('options', () => {
  it.each([
    [{ minfy: true }, 'no option "minfy". Did you mean minify?'],
    [{ outdir: 'x' }, 'Did you mean outDir?'],
    [{ mode: 'prod' }, `"mode" must be 'development' or 'production', not 'prod'`],
    [{ base: 'assets' }, '"base" must be a path such as'],
    [{ root: '/no/such/folder' }, '"root" names no folder: /no/such/folder'],
    [{ extensions: { shop: 'nowhere' } }, '"extensions.shop" names no folder'],
    [{ handlers: { jsCompres: () => '' } }, 'Did you mean jsCompress?'],
    ['views', 'takes an object of options'],
  ])('refuses %j', (options, message) => {
    const error = thrownBy(() => createPagewright(options))
    expect(error).toBeInstanceOf(ConfigurationError)
    expect(error.message).toContain(message)
  })
})
