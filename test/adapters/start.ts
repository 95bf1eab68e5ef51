import { createPagewright } from 'pagewright'
import supertest from 'supertest'
import { startApp } from '../support/frameworks.ts'
import { createProject } from '../support/project.ts'
import { DOCUMENT } from '../support/tags.ts'

export const documentWith = (body) => DOCUMENT.replace('<body>', `<body>${body}`)

const FILES = {
  'card.css': 'a{color:red}',
  'card.js': 'window.card = 1',
  'views/page.ejs': `<% asset.css('card.css'); asset.script('card.js') %>${DOCUMENT}`,
  'views/throws.ejs': '<% asset.css("/thrown.css"); throw new Error("broken view") %>',
  'views/error.ejs': `<% asset.css("/error.css") %>${DOCUMENT}`,
}

/** An app in this framework. `options` are Pagewright's, and the rest is for `startApp`. */
export async function start(framework, handle, { options, files, ...setup } = {}) {
  const root = createProject({ ...FILES, ...files })
  const logged = []
  const logger = { warn: (text) => logged.push(text), error: (text) => logged.push(text) }
  const pw = createPagewright({ root, mode: 'production', logger, ...options })
  const { origin, errors } = await startApp(framework, { pw, root, handle, ...setup })
  return { pw, root, origin, errors, logged, request: supertest(origin) }
}

/** A handler that asks for the card's stylesheet, and gives this answer. */
export const withCard =
  (answer = { body: DOCUMENT }) =>
  ({ assets }) => {
    assets.addStyleSheet('card', 'card.css')
    return typeof answer === 'function' ? answer() : answer
  }
