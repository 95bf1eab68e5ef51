import { execSync } from 'node:child_process'
import express from 'express'
import { createDatabase } from 'pagewright/database'
import { pagewright } from 'pagewright/express'
import { createSite } from 'pagewright/site'
import * as config from './pagewright.config.js'

const database = createDatabase(config.database)
await database.migrate()

// The first start fills the empty database from content/content.yaml.
const pages = await database.getConnectionForTable('pages').count('*', 'pages', {})
if (pages === 0) execSync('npm run --silent sync', { cwd: import.meta.dirname, stdio: 'inherit' })

const app = express()
app.use(pagewright(config.pagewright))
// Your own routes go here: the site answers every other URL, with its 404 page if need be.
app.use(createSite({ ...config.site, database }))

// Set HOST=0.0.0.0 to be reachable from other machines.
const { HOST = '127.0.0.1', PORT = 3000 } = process.env
const server = app.listen(PORT, HOST, (error) => {
  if (error) throw error
  console.log(`Listening on http://${HOST}:${server.address().port}`)
})
