import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, dirname, join } from 'node:path'
import { createFluid } from 'pagewright/fluid'

export async function runCase({ template, variables = {}, partials, layouts, components }) {
  const root = mkdtempSync(join(tmpdir(), 'pagewright-'))
  try {
    writeTemplates(partials, (name) => join(root, 'Partials', name))
    writeTemplates(layouts, (name) => join(root, 'Layouts', name))
    writeTemplates(components, (name) => join(root, 'Components', name, basename(name)))
    const fluid = createFluid({
      partialRootPaths: [join(root, 'Partials')],
      layoutRootPaths: [join(root, 'Layouts')],
      ...(components && { components: { my: join(root, 'Components') } }),
    })
    return await fluid.renderString(template, variables)
  } finally {
    rmSync(root, { recursive: true })
  }
}

function writeTemplates(templates, pathOf) {
  for (const [name, source] of Object.entries(templates ?? {})) {
    const file = `${pathOf(name)}.html`
    mkdirSync(dirname(file), { recursive: true })
    writeFileSync(file, source)
  }
}
