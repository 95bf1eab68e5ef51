import { createFluid, defineViewHelper } from 'pagewright/fluid'
import { describe, expect, it } from 'vitest'

const later = defineViewHelper({ async: true, render: async () => 'x' })
const fluid = createFluid({ namespaces: { my: { later } } })

describe('a template that is too long for one function', () => {
  it('shares loop variables and assignments among its parts, and stays synchronous', () => {
    const body = `<f:variable name="last" value="{item}" />${'{item},'.repeat(100)}{last};`
    const render = fluid.compile(`<f:for each="{items}" as="item">${body}</f:for>{last}`)
    expect(render({ items: ['<', 2] })).toBe(`${'&lt;,'.repeat(100)}&lt;;${'2,'.repeat(100)}2;2`)
  })

  it('waits for an asynchronous ViewHelper in any part', async () => {
    const filler = '{a}-'.repeat(50)
    expect(await fluid.renderString(`${filler}{my:later()}${filler}`, { a: 1 })).toBe(
      `${'1-'.repeat(50)}x${'1-'.repeat(50)}`,
    )
  })

  it('reports the line of an error', async () => {
    const rendering = fluid.renderString(`${'{a}\n'.repeat(100)}{list}`, { list: [] })
    await expect(rendering).rejects.toMatchObject({ details: { line: 101 } })
  })
})
