import { once } from 'node:events'
import { request } from 'node:http'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import ejs from 'ejs'
import express5 from 'express'
import express4 from 'express4'
import { createProject } from './project.ts'

export const EXPRESS_VERSIONS = [
  ['Express 5', express5],
  ['Express 4', express4],
]

/** An app with EJS views in a throwaway folder. The middleware is for the test to mount. */
export function createApp(express, files = {}) {
  const root = createProject(files)
  const app = express().set('env', 'test').set('views', join(root, 'views')).set('view engine', 'ejs')
  app.engine('ejs', ejs.renderFile)
  return { app, root }
}

/** A request without what fetch() adds and undoes: no decompression, no cache headers, no redirects. */
export async function rawRequest(url, { body, ...options } = {}) {
  const [response] = await once(request(url, options).end(body), 'response')
  const bytes = await buffer(response)
  return { status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() }
}
