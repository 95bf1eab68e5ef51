import { asset } from 'pagewright/viewhelpers'
import { createElement as h, Suspense, use } from 'react'
import { expect } from 'vitest'

/** A React page whose card renders only after `release()`. */
export function suspendedPage() {
  let release
  const released = new Promise((resolve) => {
    release = resolve
  })
  function Card() {
    use(released)
    asset.css('card.css')
    return h('p', null, 'The card')
  }
  function Page() {
    asset.css('/shell.css')
    const main = h('main', null, h(Suspense, { fallback: 'Wait' }, h(Card)))
    return h('html', null, h('head'), h('body', null, main))
  }
  return { element: h(Page), release }
}

/** The shell comes with its stylesheet while the card still waits, and the card's comes before the card. */
export async function expectLateCard(response, release) {
  let html = ''
  for await (const piece of response.body.pipeThrough(new TextDecoderStream())) {
    html += piece
    if (html.includes('Wait')) release()
  }
  expect(html).toMatch(/shell\.css.*<\/head>.*Wait.*_pagewright\/card-.*The card/s)
}
