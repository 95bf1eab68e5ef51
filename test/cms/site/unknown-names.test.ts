import { expect, it } from 'vitest'
import { BARE_PAGE, createTestSite } from '../../support/site.ts'

const PROCESSOR =
  'page.10 = FLUIDTEMPLATE\npage.10.template = TEXT\npage.10.template.value = a\npage.10.dataProcessing.1'

async function warningsOf(setup) {
  const { get, warnings } = await createTestSite({ setup: BARE_PAGE + setup })
  await get()
  return warnings
}

it.each([
  [
    'page.10 = TEXT\npage.10.field = titel',
    /"pages" has no column "titel". Did you mean title\? \(setup.typoscript:4\)/,
  ],
  ['page.10 = TEXT\npage.10.data = field:titel', /no column "titel"/],
  ['page.10 = TEXT\npage.10.data = DB:pages:1:titel', /DB: names a column/],
  [`${PROCESSOR} = split\npage.10.dataProcessing.1.fieldName = tags`, /no column "tags"/],
  [`${PROCESSOR} = files\npage.10.dataProcessing.1.references.fieldName = logo`, /no column "logo"/],
  ['lib.a.value = 1\npage.10 =< lib.a', /no type such as TEXT/],
])('warns where %j prints nothing', async (setup, warning) => {
  expect(await warningsOf(setup)).toEqual([expect.stringMatching(warning)])
})

it('does not warn of a field that has a fallback, or that only translations have', async () => {
  const setup =
    'page.10 = TEXT\npage.10.field = teaser // title\npage.20 = TEXT\npage.20.field = _LOCALIZED_UID'
  expect(await warningsOf(setup)).toEqual([])
})
