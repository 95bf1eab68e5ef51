import { createFluid, defineViewHelper } from 'pagewright/fluid'
import { createProject } from '../../support/project.ts'

/** Gives its value after a turn of the event loop. */
export const later = defineViewHelper({
  arguments: { value: { type: 'mixed' } },
  contentArgument: 'value',
  async: true,
  render: ({ value }) => new Promise((resolve) => setImmediate(resolve, value)),
})

/** An engine over a throwaway project, with its components under `my:` and these ViewHelpers under `x:`. */
export function createEngine(files = {}, helpers = {}, options = {}) {
  const root = createProject(files)
  const fluid = createFluid({
    root,
    templateRootPaths: 'Templates',
    layoutRootPaths: 'Layouts',
    partialRootPaths: 'Partials',
    components: { my: 'Components' },
    namespaces: { x: { later, ...helpers } },
    ...options,
  })
  return { root, fluid }
}

export function rejectionOf(promise) {
  return promise.then(
    (html) => Promise.reject(new Error(`It rendered: ${html}`)),
    (error) => error,
  )
}
