import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { installedProject, REPOSITORY } from '../installed-project.ts'

export const GOVUK = join(REPOSITORY, 'node_modules/govuk-frontend/dist/govuk')
const GOVUK_IN_SASS = '../node_modules/govuk-frontend/dist/govuk'

const ALL_COMPONENTS = readdirSync(join(GOVUK, 'components')).filter((name) => !name.startsWith('_'))
const ABOVE_MAIN = ['skip-link', 'header', 'service-navigation']

/** The components in each page's `<main>`. With those of the layout, the form has 18. */
const FORM = [
  'phase-banner',
  'back-link',
  'error-summary',
  'input',
  'date-input',
  'radios',
  'checkboxes',
  'select',
  'character-count',
  'password-input',
  'file-upload',
  'details',
  'warning-text',
  'button',
]
const OVERVIEW = [
  'phase-banner',
  'breadcrumbs',
  'notification-banner',
  'task-list',
  'summary-list',
  'tabs',
  'table',
  'accordion',
  'inset-text',
  'pagination',
  'button',
]
const OTHERS = ALL_COMPONENTS.filter(
  (name) => ![...ABOVE_MAIN, ...FORM, ...OVERVIEW, 'footer'].includes(name),
)

export const PAGES = { form: FORM, overview: OVERVIEW, others: OTHERS }
export type PageName = keyof typeof PAGES

function readComponent(name: string, file: string): string {
  return readFileSync(join(GOVUK, 'components', name, file), 'utf8')
}

/** The component after those whose styles it builds on, as the package lists them. */
function withDependencies(name: string): string[] {
  const used = readComponent(name, '_index.scss').match(/(?<=@use "\.\.\/)[\w-]+(?=")/g) ?? []
  return [...used.flatMap(withDependencies), name]
}

function hasScript(name: string): boolean {
  return existsSync(join(GOVUK, 'components', name, `${name}.mjs`))
}

/** The sources that a page needs, or the whole site, in order. */
export function sourcesOf(page?: PageName): { styles: string[]; scripts: string[] } {
  const names = page === undefined ? ALL_COMPONENTS : [...ABOVE_MAIN, ...PAGES[page], 'footer']
  const styled = new Set(names.flatMap(withDependencies))
  return {
    styles: ['core', ...styled, 'overrides'].map((name) => `components/${name}.scss`),
    scripts: names.filter(hasScript).map((name) => `components/${name}.js`),
  }
}

/** Only the component's own rules: its index would repeat those of its dependencies, for every contestant. */
function stylesheetOf(name: string): string {
  const include = readComponent(name, '_index.scss').match(/@include[^;]+;/)?.[0]
  return `@use "settings" as base;\n@use "${GOVUK_IN_SASS}/components/${name}/mixin";\n${include}\n`
}

function* componentFiles(name: string): Iterable<[string, string]> {
  const calls = withDependencies(name).map((each) => `asset.css('./${each}.scss')`)
  if (hasScript(name)) {
    const className = name.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase())
    calls.push(`asset.script('./${name}.js')`)
    yield [
      `components/${name}.js`,
      `import { ${className}, createAll } from 'govuk-frontend'\ncreateAll(${className})\n`,
    ]
  }
  const { fixtures }: { fixtures: { html: string }[] } = JSON.parse(readComponent(name, 'fixtures.json'))
  yield [`components/${name}.ejs`, `<% ${calls.join('; ')} %>${fixtures[0]?.html}`]
  yield [`components/${name}.scss`, stylesheetOf(name)]
}

function templateOf(page: string, components: readonly string[]): string {
  const include = (name: string): string => `<%- include('../components/${name}.ejs') %>`
  return `<% asset.css('components/core.scss') %><!DOCTYPE html>
<html lang="en" class="govuk-template">
<head>
<meta charset="utf-8">
<title>Apply for a licence: ${page}</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<%- tags %></head>
<body class="govuk-template__body">
<script>document.body.className += ' js-enabled govuk-frontend-supported'</script>
${ABOVE_MAIN.map(include).join('\n')}
<div class="govuk-width-container"><main class="govuk-main-wrapper" id="content">
<h1 class="govuk-heading-l">Apply for a licence</h1>
${components.map(include).join('\n')}
</main></div>
${include('footer')}
<% asset.css('components/overrides.scss') %></body>
</html>`
}

function* siteFiles(): Iterable<[string, string]> {
  const use = (path: string): string => `@use "${GOVUK_IN_SASS}/${path}";\n`
  // Left on, each stylesheet would declare the fonts again.
  yield [
    'components/_settings.scss',
    `@forward "${GOVUK_IN_SASS}/base" with ($govuk-include-default-font-face: false);\n`,
  ]
  yield [
    'components/core.scss',
    `@use "settings";\n${['core', 'objects', 'helpers/font-faces--internal'].map(use).join('')}@include font-faces--internal.gds-transport;\n`,
  ]
  yield ['components/overrides.scss', `@use "settings";\n${use('utilities')}${use('overrides')}`]
  for (const name of ALL_COMPONENTS) yield* componentFiles(name)
  for (const [page, components] of Object.entries(PAGES))
    yield [`views/${page}.ejs`, templateOf(page, components)]
}

/** A site that uses every component of GOV.UK Frontend, with the package's first example of each as its markup. */
export function govukProject(moreFiles: Readonly<Record<string, string>> = {}): string {
  return installedProject([...siteFiles(), ...Object.entries(moreFiles)], ['govuk-frontend', 'sass', 'vite'])
}
