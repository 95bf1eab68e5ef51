export const HOME_CSS = `:root {
  --page: #f6f4ef;
  --surface: #fff;
  --text: #1f2430;
  --line: #ddd8cc;
  --accent: #0b6b5d;
  color-scheme: light dark;
}

@media (prefers-color-scheme: dark) {
  :root {
    --page: #14171d;
    --surface: #1e232c;
    --text: #e9e7e1;
    --line: #333a47;
    --accent: #62d2bd;
  }
}

body {
  max-width: 60rem;
  margin: 0 auto;
  padding: 12vh 1.5rem;
  background: var(--page);
  color: var(--text);
  font: 1rem / 1.6 system-ui, sans-serif;
}

h1 {
  margin: 0 0 2.5rem;
  font-size: clamp(2rem, 6vw, 3.25rem);
  line-height: 1.1;
  letter-spacing: -0.03em;
}

main {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(15rem, 1fr));
  gap: 1.25rem;
}
`

export const CARD_CSS = `.card {
  display: grid;
  grid-template-rows: auto 1fr auto;
  justify-items: start;
  padding: 1.5rem;
  border: 1px solid var(--line);
  border-radius: 0.75rem;
  background: var(--surface);
}

.card h2 {
  margin: 0;
  font-size: 1.15rem;
}

.card button {
  padding: 0.4rem 1rem;
  border: 1px solid var(--accent);
  border-radius: 2rem;
  background: none;
  color: var(--accent);
  font: inherit;
  cursor: pointer;
}

.card button[aria-pressed='true'] {
  background: var(--accent);
  color: var(--surface);
}
`

export const CARD_SCRIPT = `// This runs once, however many cards the page has.
for (const button of document.querySelectorAll<HTMLButtonElement>('.card button')) {
  button.addEventListener('click', () => {
    button.setAttribute('aria-pressed', String(button.getAttribute('aria-pressed') !== 'true'))
  })
}
`
