import { readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { builtFileSender } from '../../src/http/files/send-built-file.ts'
import { BuiltFiles, OnDemandResolver, SourcePaths } from '../../src/pipeline/index.ts'
import { createProject } from '../support/project.ts'

/** A pipeline over a new project with these files, or over `options.root`. */
export function createPipeline(sources, options = {}) {
  const { root = createProject(sources), outDir = join(createProject(), 'out'), extensions = {} } = options
  const { mode = 'production', minify = mode === 'production', base, integrity } = options
  const logged = []
  const logger = { warn: (message) => logged.push(message), error: (message) => logged.push(message) }
  const paths = new SourcePaths(root, extensions)
  const files = new BuiltFiles({ outDir, base, integrity, logger })
  const styles = { loadPaths: options.loadPaths ?? [], postcss: options.postcss ?? true, outDir }
  const resolver = new OnDemandResolver({ paths, files, mode, minify, styles, logger })
  return {
    root,
    outDir,
    logged,
    paths,
    files,
    resolver,
    link: (source) => resolver.link(requestFor(source)),
    embed: (source) => resolver.embed(requestFor(source)),
    read: ({ url }) => readFileSync(join(outDir, basename(url)), 'utf8'),
    /** The names in the output folder, without the folder of records, which are never served. */
    built: () => readdirSync(outDir).filter((name) => name !== '.records'),
    handle: (req, res) =>
      builtFileSender(files.find(req.url.slice(files.base.length).split('?')[0]) ?? 'missing').send(req, res),
  }
}

export function requestFor(source, kind = /css|less/.test(source) ? 'style' : 'script') {
  return { kind, identifier: 'card', source }
}

export function errorOf(action) {
  try {
    action()
  } catch (error) {
    return error
  }
  throw new Error('Nothing was thrown.')
}

export const manifest = (fields) => JSON.stringify({ name: 'package', ...fields })
