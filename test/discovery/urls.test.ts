import { describe, expect, it } from 'vitest'
import { discover, emptyFiles } from './discover.ts'

const FILES = emptyFiles('views/a.svg', 'views/lib/a.js')

describe('discovery of asset.url and asset.folder', () => {
  it.each([
    ['ejs', `<%= asset.url('./a.svg#icon') %><% asset.script(asset.folder('./lib') + 'a.js') %>`],
    ['pug', `img(src=asset.url('./a.svg?a') title=asset.folder('./lib/'))`],
    ['hbs', `{{> card image=(asset.url "./a.svg")}}{{asset.folder "./lib"}}`],
    ['njk', `{{ asset.url('views/a.svg') }}{% set base = asset.folder('views/lib') %}`],
    [
      'liquid',
      `{{- './a.svg' | asset_url | escape }}{% assign base = './lib' | asset_folder %}
      {{ name | append: 'no.svg' | asset_url }}{% # 'no.svg' | asset_url %}{% comment %}{{ 'no.svg' | asset_url }}{% endcomment %}`,
    ],
    ['html', `<f:asset.url src="./a.svg" /><f:asset.script src="{f:asset.folder(src: './lib')}a.js" />`],
    [
      'fluid',
      `<f:asset.css>a { mask: url({f:asset.url(src: './a.svg')}) }</f:asset.css><f:asset.folder src="./lib" />`,
    ],
    [
      'tsx',
      `<img src={asset.url(new URL('./a.svg#icon', import.meta.url))} id={asset.folder(new URL('./lib/', import.meta.url))} />`,
    ],
  ])('reads .%s', (type, text) => {
    const { sources, broken } = discover({ ...FILES, [`views/page.${type}`]: text })
    expect([sources, broken]).toEqual([['views/a.svg', 'views/lib/'], []])
  })

  it('reports what is missing or may not be published, and passes over URLs', () => {
    const calls = [
      "url('b.svg')",
      "folder('lib')",
      "url('a.pem')",
      "folder('./')",
      "url('/a.svg')",
      "folder('//cdn.example')",
    ]
    const { broken } = discover({
      'a.pem': '',
      'page.ejs': calls.map((call) => `<%= asset.${call} %>`).join('\n'),
    })
    expect(broken.map(({ line, error }) => `${line}: ${error.code}`)).toEqual([
      '1: 2003',
      '2: 2003',
      '3: 2401',
      '4: 2403',
    ])
  })

  it('takes other types from the entries option only where the pattern names them', () => {
    const files = emptyFiles('docs/a.pdf', 'docs/a.csv', 'docs/a.json', 'images/a.svg', 'images/a.json')
    expect(discover(files, { entries: ['docs/*.{pdf,csv}', 'images'] }).sources).toEqual([
      'docs/a.csv',
      'docs/a.pdf',
      'images/a.svg',
    ])
  })
})
