import { createPagewright } from 'pagewright'
import { createProject } from './project.ts'

/** A page of a throwaway app with these files. */
export function createPage(files = {}, options = {}) {
  const root = createProject(files)
  const pw = createPagewright({ root, ...options })
  return { root, pw, page: pw.createPage() }
}
