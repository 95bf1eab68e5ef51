import { installedProject } from '../installed-project.ts'

const PACKAGES = [
  'express',
  'ejs',
  'sass',
  'bootstrap',
  'd3',
  'highlight.js',
  'codemirror',
  '@codemirror/lang-javascript',
]

const FILES = {
  // Plain JavaScript, since the build's thread would inherit a TypeScript loader and start slower.
  'server.js': `import ejs from 'ejs'
import express from 'express'
import { pagewright } from 'pagewright/express'
import { registerEjs } from 'pagewright/viewhelpers'

registerEjs(ejs)
const app = express().engine('ejs', ejs.renderFile).use(pagewright({ bundle: true }))
app.get('/health', (_, res) => res.json({ ok: true }))
app.get('/', (_, res) => res.render('home.ejs'))
const server = app.listen(0, '127.0.0.1', () => process.send(server.address().port))
process.on('disconnect', () => process.exit())`,
  'views/home.ejs': `<!doctype html><html><head><title>Report</title></head><body>
<% asset.css('assets/site.scss'); asset.script('assets/site.js') %>
<% asset.script('assets/chart.js') %><svg></svg>
<% asset.css('assets/listing.css'); asset.script('assets/listing.js') %><pre><code>let a = 1</code></pre>
<% asset.script('assets/editor.js') %><div id="editor"></div>
</body></html>`,
  'assets/site.scss': `$primary: #1d70b8;\n@import "bootstrap/scss/bootstrap";`,
  'assets/site.js': `import 'bootstrap'`,
  'assets/chart.js': `import * as d3 from 'd3'
d3.select('svg').append('g').call(d3.axisBottom(d3.scaleLinear([0, 10], [0, 300])))`,
  'assets/listing.css': `@import "highlight.js/styles/github.css";`,
  'assets/listing.js': `import hljs from 'highlight.js'\nhljs.highlightAll()`,
  'assets/editor.js': `import { javascript } from '@codemirror/lang-javascript'
import { basicSetup, EditorView } from 'codemirror'
new EditorView({ extensions: [basicSetup, javascript()], parent: document.querySelector('#editor') })`,
}

/** An Express app that has never been built, with Bootstrap and its Sass, d3, highlight.js and CodeMirror. */
export function heavyApp(): string {
  return installedProject(Object.entries(FILES), PACKAGES)
}
