import { expect, it } from 'vitest'
import { createProjectSite } from './project-site.ts'

const area = (row, identifier, colPos, more = '') =>
  `rows.${row}.columns.1 {\n name = LLL:EXT:bikes/Resources/Private/Language/be.xlf:${identifier}\n colPos = ${colPos}\n identifier = ${identifier}\n ${more}\n}`
const inFolder = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]))

const SET = {
  'config.yaml': `name: acme/bikes
label: Bikes
dependencies:
  - typo3/fluid-styled-content
  - typo3/fluid-styled-content-css
`,
  'settings.definitions.yaml': `categories:
  Bikes: { label: Bikes }
settings:
  Bikes.views: { label: Views, category: Bikes, type: string, default: 'EXT:bikes/Resources/Private/PageView/' }
  Bikes.logo: { label: Logo, category: Bikes, type: string, default: 'EXT:bikes/Resources/Public/Images/logo.svg' }
  Bikes.footerRoot: { label: Footer, category: Bikes, type: int, default: 1 }
`,
  'settings.yaml': 'styles.templates.templateRootPath: EXT:bikes/Resources/Private/ContentElements/Templates',
  'setup.typoscript': "@import './TypoScript/*.typoscript'\n@import './TypoScript/Navigation/*.typoscript'",
  'TypoScript/page.typoscript': `page = PAGE
page {
  10 = PAGEVIEW
  10 {
    paths.0 = EXT:bikes/Resources/Private/PageView/
    paths.10 = {$Bikes.views}
    dataProcessing.10 = page-content
  }
  shortcutIcon = {$Bikes.logo}
}`,
  'TypoScript/Navigation/menus.typoscript': `page.10.dataProcessing {
  20 = menu
  30 = menu
  30.special = rootline
  30.special.range = 0|-1
  30.as = breadcrumb
  40 = menu
  40.special = directory
  40.special.value = {$Bikes.footerRoot}
  40.as = footerMenu
  50 = language-menu
}`,
  'page.tsconfig': "@import './PageTsConfig/'\n@import './PageTsConfig/BackendLayouts/'",
  'PageTsConfig/editors.tsconfig': 'TCEFORM.tt_content.layout.disabled = 1',
  'PageTsConfig/BackendLayouts/default.tsconfig': `mod.web_layout.BackendLayouts.default {
title = Start
config.backend_layout {\n${area(1, 'stage', 1, 'slideMode = slide')}\n${area(2, 'main', 0)}\n}
}`,
  'PageTsConfig/BackendLayouts/subpage.tsconfig': `mod.web_layout.BackendLayouts {
subpage < .default
subpage.config.backend_layout {\n${area(3, 'sidebar', 2)}\n}
}`,
}

const menu = (name) =>
  `<nav id="${name}"><f:for each="{${name}}" as="item"><a href="{item.link}"{f:if(condition: item.active, then: ' class="on"')}>{item.title}</a></f:for></nav>`
const content = (name) => `<f:render partial="Content" arguments="{records: content.${name}.records}"/>`
const VIEWS = {
  'Layouts/PageLayout.html': `<f:asset.css identifier="main" href="EXT:bikes/Resources/Public/Css/main.css" />
<f:asset.script identifier="main" src="EXT:bikes/Resources/Public/JavaScript/main.js" />
<f:render partial="Header" arguments="{_all}"/>${content('stage')}<f:render section="Main"/>
<footer>${menu('footerMenu')}${menu('languagemenu')}{f:format.date(date: 'now', format: 'Y')}</footer>`,
  'Pages/Default.html': `<f:layout name="PageLayout"/><f:section name="Main"><main>${content('main')}</main></f:section>`,
  'Pages/Subpage.html': `<f:layout name="PageLayout"/>
<f:section name="Main">${menu('breadcrumb')}<main>${content('main')}</main><aside>${content('sidebar')}</aside><f:debug>{content}</f:debug></f:section>`,
  'Partials/Header.html': `<html xmlns:f="http://typo3.org/ns/TYPO3/CMS/Fluid/ViewHelpers" data-namespace-typo3-fluid="true">
<f:link.page pageUid="{site.rootPageId}"><f:image src="{settings.Bikes.logo}" alt="{site.configuration.websiteTitle}" /></f:link.page>${menu('menu')}
</html>`,
  'Partials/Content.html': `<f:for each="{records}" as="record">
<f:cObject typoscriptObjectPath="{record.mainType}" data="{record}" table="{record.mainType}" />
</f:for>`,
}

const files = {
  'config/sites/main/setup.typoscript': '',
  'config/sites/main/settings.yaml': 'Bikes.footerRoot: 3',
  'config/sites/main/config.yaml': `rootPageId: 1
base: /
websiteTitle: Bike shop
dependencies: [acme/bikes]
languages:
  - { languageId: 0, title: English, locale: en_US.UTF-8, base: / }
  - { languageId: 1, title: Deutsch, locale: de_DE.UTF-8, base: /de/ }
`,
  ...inFolder('packages/bikes', {
    'composer.json': JSON.stringify({
      name: 'acme/bikes',
      type: 'typo3-cms-extension',
      extra: { 'typo3/cms': { 'extension-key': 'bikes' } },
    }),
    ...inFolder('Configuration/Sets/SitePackage', SET),
    ...inFolder('Resources/Private/PageView', VIEWS),
    'Resources/Private/ContentElements/Templates/Header.html': '<h1 class="stage">{data.header}</h1>',
    'Resources/Public/Css/main.css': 'main { color: teal }',
    'Resources/Public/JavaScript/main.js': 'console.log("bikes")',
    'Resources/Public/Images/logo.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"/>',
  }),
}

const rows = {
  pages: [1, 101].map((uid) => ({
    uid,
    backend_layout: 'pagets__default',
    backend_layout_next_level: 'pagets__subpage',
  })),
  tt_content: [
    { uid: 200, pid: 1, colPos: 1, CType: 'header', header: 'Ride on' },
    { uid: 201, pid: 5, colPos: 2, CType: 'menu_subpages' },
  ],
}

it("renders a site package that is laid out as TYPO3's tutorial describes", async () => {
  const { get, warnings } = await createProjectSite({ files, rows })
  const page = await get('/about/team')
  expect(page).toMatch(/<head>.*<link rel="stylesheet" href="[^"]*main[^"]*\.css.*<\/head>/s)
  expect(page).toMatch(/<a href="\/"><img [^>]*alt="Bike shop"/)
  expect(page).toContain('<nav id="menu"><a href="/about" class="on">About</a>')
  expect(page).toContain('<nav id="footerMenu"><a href="/services/repair">')
  expect(page).toMatch(/<h1 class="stage">Ride on<\/h1>.*<main>.*We fix bikes.*<aside>.*Alumni.*<\/aside>/s)
  expect(await get('/de/ueber-uns/mannschaft')).toMatch(
    /"breadcrumb">.*Start.*Über uns.*<main>.*Wir reparieren/s,
  )
  expect(await get('/')).toMatch(/Ride on.*<main>\s*<\/main>\s*<footer>/s)
  expect(warnings).toEqual([])
})
