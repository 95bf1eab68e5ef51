import { createFluid } from 'pagewright/fluid'
import { describe, expect, it } from 'vitest'
import { scanText } from '../../src/discovery/syntaxes.ts'
import { createPage } from '../support/create-page.ts'
import { discover } from './discover.ts'

const TAG = '<f:asset.css href="a.css" />'
const CALL = "f:asset.css(href: 'a.css')"

describe('the Fluid scanner', () => {
  it.each([
    [TAG, true],
    ["<f:Asset.Css\n  href = 'a.css'></f:Asset.Css>", true],
    ['<f:asset.css href="a.css" disabled />', false],
    ['<f:asset.css href=a.css />', false],
    [`{${CALL}}`, true],
    [`{ ${CALL}}`, true],
    [`{code -> ${CALL}}`, true],
    [`{code | ${CALL}}`, true],
    [`<p title="{${CALL}}">`, true],
    [`<f:variable name="a" value="{${CALL}}" />`, true],
    [`<!-- ${TAG} -->`, true],
    [`<f:comment>${TAG}</f:comment>`, false],
    [`<f:comment><![CDATA[</f:comment>${TAG}]]>`, true],
    [`<![CDATA[${TAG} {${CALL}}]]>`, false],
    [`<![CDATA[{{{${CALL}}}}]]>`, true],
    [`<![CDATA[{{{a}}} {${CALL}}]]>`, false],
    [`<![CDATA[<f:comment>]]>${TAG}`, true],
    [`<![CDATA[ ${TAG}`, true],
    [`${TAG}{parsing off}`, false],
    [`{parsing on}${TAG}`, true],
  ])('agrees with the engine on %s', async (text, isUse) => {
    const { page } = createPage()
    await createFluid().renderString(text, {}, { page })
    const expected = isUse ? ['a.css'] : []
    expect([...page.assets.getStyleSheets().keys()]).toEqual(expected)
    expect(scanText(text, 'Page.html').map(({ source }) => source)).toEqual(expected)
  })

  it('looks for ./ beside the template only', () => {
    const { sources, broken } = discover({ 'views/Page.html': '<f:asset.css href="./a.css" />', 'a.css': '' })
    expect(sources).toEqual([])
    expect(broken[0].error.message).toContain('views/a.css')
  })
})
