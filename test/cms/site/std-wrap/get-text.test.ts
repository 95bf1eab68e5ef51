import { expect, it, onTestFinished, vi } from 'vitest'
import { BARE_PAGE, createTestSite, renderSetup } from '../../../support/site.ts'

const data = (expression, options = {}) =>
  renderSetup(`page.10 = TEXT\npage.10.data = ${expression}`, options)

it('reads environment variables', async () => {
  vi.stubEnv('HARBOUR', 'Kiel')
  onTestFinished(() => void vi.unstubAllEnvs())
  expect(await data('getEnv:HARBOUR')).toBe('Kiel')
})

it.each([
  'field:constructor',
  'GP:trip',
  'GP:trip|__proto__|toString',
  'constructor:name',
  'DB:nosuch:1:title',
  'DB:pages:99999999999:title',
  'context:constructor:name',
  'file:999:name',
  'file:current:name',
  'path:../secret.txt',
  'session:user',
])('has no text for %s', async (expression) => {
  expect(await data(expression, { url: '/?trip[to]=Oslo' })).toBe('')
})

it('reads settings by their path', async () => {
  expect(await data('siteSettings:shop.name', { settings: { shop: { name: 'Dock' } } })).toBe('Dock')
})

it('reads a FlexForm', async () => {
  const description = `<T3FlexForms><data><sheet index="sDEF"><language index="lDEF">
    <field index="settings.label"><value index="vDEF">A &amp; B</value></field></language></sheet></data></T3FlexForms>`
  expect(
    await data('flexform:description:settings.label', { rows: { pages: [{ uid: 1, description }] } }),
  ).toBe('A & B')
})

it("finds a page's media further up with slide", async () => {
  const reference = { uid: 50, pid: 2, uid_local: 1, uid_foreign: 2, tablenames: 'pages', fieldname: 'media' }
  const options = {
    url: '/about/team',
    rows: { pages: [{ uid: 2, media: 1 }], sys_file_reference: [reference] },
  }
  expect(await data('levelmedia:-1', options)).toBe('')
  expect(await data('levelmedia:-1, slide', options)).toBe('50')
})

it('numbers the records of a CONTENT', async () => {
  const setup = `page.10 = CONTENT
    page.10.table = tt_content
    page.10.renderObj = TEXT
    page.10.renderObj.data = cObj:parentRecordNumber`
  expect(await renderSetup(setup)).toBe('123')
})

it("never serves one visitor's query to another", async () => {
  const { get } = await createTestSite({
    setup: `${BARE_PAGE}page.10 = TEXT\npage.10.data = getIndpEnv:REQUEST_URI`,
  })
  expect([await get('/?a=1'), await get('/'), await get('/?a=2')]).toEqual(['/?a=1', '/', '/?a=2'])
})
