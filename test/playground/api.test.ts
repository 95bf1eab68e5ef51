import { describe, expect, it, onTestFinished } from 'vitest'
import { createApp } from '../../playground/app.ts'
import { serve } from '../support/serve.ts'

async function start(apiToken) {
  const app = await createApp({ apiToken })
  const { database } = app.locals.journal
  onTestFinished(() => database.close())
  const origin = await serve(app)
  const read = async (path) => (await fetch(origin + path)).text()
  const patch = async (path, data, token = apiToken) => {
    const request = { method: 'PATCH', headers: { authorization: `Bearer ${token}` } }
    return (await fetch(`${origin}/api${path}`, { ...request, body: JSON.stringify({ data }) })).status
  }
  return { database, read, patch }
}

describe("the playground's API", () => {
  it('changes a cached page on the next request', async () => {
    const { database, read, patch } = await start('test-token')
    await read('/journal')
    await database.getConnectionForTable('pages').update('pages', { abstract: 'Unseen so far' }, { uid: 1 })
    expect(await read('/journal')).not.toContain('Unseen so far')

    expect(await patch('/pages/journal', { title: 'Wrong' }, 'other-token')).toBe(401)
    expect(await patch('/pages/journal', { title: 'Patched' })).toBe(200)
    expect(await read('/journal')).toContain('<h1>Patched</h1>')
  })

  it('knows the entries and their translations by remote ID', async () => {
    const { read, patch } = await start('test-token')
    expect(await read('/journal/de/winterbrand')).toContain('Zuerst der Kamin')
    expect(await patch('/tt_content/text-3/de', { header: 'Zuerst das Holz' })).toBe(200)
    const german = await read('/journal/de/winterbrand')
    expect(german).toContain('Zuerst das Holz')
    expect(german).not.toContain('Zuerst der Kamin')
    expect(await read('/journal/winter-firing')).toContain('The chimney goes first')
  })

  it.each([undefined, ''])('does not exist when the token is %j', async (token) => {
    const { patch } = await start(token)
    expect(await patch('/pages/journal', { title: 'Patched' })).toBe(404)
  })
})
