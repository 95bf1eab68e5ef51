import { loadTypoScript } from 'pagewright/typoscript'
import { createProject } from '../../support/project.ts'

const asText = (sources = []) =>
  [sources].flat().map((source) => (typeof source === 'string' ? { text: source } : source))

/** TypoScript in a throwaway folder. `warnings` fills up as it is read and used. */
export function load(setup, { files, constants, ...options } = {}) {
  const root = files && createProject(files)
  const warnings = []
  const logger = { warn: (message) => warnings.push(message), error: (message) => warnings.push(message) }
  const { treeFor } = loadTypoScript({
    setup: asText(setup),
    constants: asText(constants),
    root,
    logger,
    mode: 'production',
    ...options,
  })
  return { treeFor, warnings, root }
}
