/** The home page, around an engine's way of asking for the stylesheet, printing the title and listing the cards. */
export function page(stylesheet: string, title: string, cards: readonly string[]): string {
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${title}</title>
    <link rel="icon" href="data:,">
    ${stylesheet}
  </head>
  <body>
    <h1>${title}</h1>
    <main>
      ${cards.join('\n      ')}
    </main>
  </body>
</html>
`
}

/** The component, below an engine's declarations. */
export function card(declarations: readonly string[], title: string, text: string): string {
  return `${declarations.join('\n')}
<article class="card">
  <h2>${title}</h2>
  <p>${text}</p>
  <button type="button" aria-pressed="false">Got it</button>
</article>
`
}

/** The same markup as JSX, which closes every tag and has no doctype. */
export function toJsx(html: string, indent: string): string {
  return html
    .trim()
    .replace('<!doctype html>', "{raw('<!doctype html>')}")
    .replace(/<((?:meta|link) [^>]*)>/g, '<$1 />')
    .replace(/( *\n)+/g, `\n${indent}`)
}
