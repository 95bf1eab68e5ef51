import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import ejs from 'ejs'
import { markup, type SamplePage } from './sample-page.ts'

/**
 * The sample page from compiled EJS templates: a layout, and one for each component. A component declares its files,
 * unless the layout has the tags of the `finished` page written into it.
 */
export async function sampleTemplates(
  { root, html, components, uses }: SamplePage,
  finished: string | undefined,
): Promise<() => string> {
  const helpers = finished === undefined ? await import('pagewright/viewhelpers') : undefined
  helpers?.registerEjs(ejs)
  const templates = new Map(
    components.map((component) => {
      const { name } = component
      const declarations = helpers ? declarationsOf(name) : ''
      const filename = join(root, `components/${name}.ejs`)
      return [
        name,
        ejs.compile(declarations + markup(component, '<%= n %>'), { filename, compileDebug: false }),
      ]
    }),
  )
  const body = '<%- uses.map(({ name }, n) => templates.get(name)({ asset, n })).join("\\n") %>'
  const layout = ejs.compile((finished ?? html).replace(/<article.*<\/article>/s, body), {
    compileDebug: false,
  })
  return () => layout({ uses, templates, asset: helpers?.asset })
}

/** Puts the components' templates on disk, where a build looks for the sources that they name. */
export function writeTemplates({ root, components }: SamplePage): void {
  for (const component of components) {
    const template = declarationsOf(component.name) + markup(component, '<%= n %>')
    writeFileSync(join(root, `components/${component.name}.ejs`), template)
  }
}

function declarationsOf(name: string): string {
  return `<% asset.css('./${name}.css'); asset.script('./${name}.js', { defer: true }) %>`
}
