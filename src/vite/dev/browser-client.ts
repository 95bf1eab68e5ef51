export const CLIENT_URL = '/@pagewright/client'

/**
 * Runs in the browser beside Vite's own client.
 *
 * Vite finds the link to update by a part of its path and drops the query, which takes `a/card.css` for `card.css`
 * and loses the style blocks of Vue components. So the links that we wrote are swapped here.
 */
export const CLIENT_CODE = `
const base = import.meta.env.BASE_URL
const RETRY_MS = 1000
const replaced = new WeakSet()

function moduleOf(address) {
  const { pathname, search } = new URL(address, location.href)
  const query = search.slice(1).split('&').filter((part) => !/^(|direct|t=\\d+)$/.test(part))
  return decodeURI(pathname) + '?' + query.join('&')
}

function linksTo(path) {
  const module = moduleOf(base + encodeURI(path.startsWith('/') ? path.slice(1) : '@id/' + path.replace('\\0', '__x00__')))
  return [...document.querySelectorAll('link[data-vite-dev-id]')].filter(
    (link) => !replaced.has(link) && moduleOf(link.href) === module,
  )
}

// The old link stays until the new one has loaded, so the page is never without its styles.
function swap(link, timestamp) {
  const href = link.href.replace(/\\?(t=\\d+&)?/, '?t=' + timestamp + '&')
  if (href === link.href) return
  const next = link.cloneNode()
  next.href = href
  for (const event of ['load', 'error']) next.addEventListener(event, () => link.remove())
  replaced.add(link)
  link.after(next)
}

import.meta.hot.on('vite:beforeUpdate', (payload) => {
  for (const { acceptedPath, timestamp } of payload.updates) {
    for (const link of linksTo(acceptedPath)) swap(link, timestamp)
  }
  payload.updates = payload.updates.filter(({ type, path }) => type !== 'css-update' || !/[?&]direct\\b/.test(path))
})

// An app that was restarted starts Vite, and takes its socket, only once it gets an ordinary request.
import.meta.hot.on('vite:ws:disconnect', () => {
  setInterval(() => fetch(base + '${CLIENT_URL.slice(1)}').catch(() => {}), RETRY_MS)
})

// Right after this event Vite starts to wait for the app in a worker from a blob: URL. A Content Security Policy blocks
// that, and the page would never reload. Where Vite finds no SharedWorker, it waits in the page.
import.meta.hot.on('vite:ws:disconnect', () => {
  const { SharedWorker } = window
  if (SharedWorker === undefined) return
  window.SharedWorker = undefined
  setTimeout(() => (window.SharedWorker = SharedWorker))
})
`
