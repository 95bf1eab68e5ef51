import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { globSync } from 'tinyglobby'
import { ownPackageFolder } from '../../base/configuration/index.ts'
import type { NewProject } from './manifest.ts'

/** A site with records. Its files are in the package's folder `starter`. */
export function newSite(): NewProject {
  const cwd = join(ownPackageFolder(), 'starter')
  const files = globSync('**', { cwd }).map((name) => [name, readFileSync(join(cwd, name))])
  return {
    description: 'a site',
    manifest: {
      scripts: {
        start: 'node server.js',
        sync: 'pagewright migrate && pagewright sync upsert --file content/content.yaml',
        check: 'pagewright check',
        build: 'pagewright build',
      },
      dependencies: { express: '^5.1.0', libsql: '^0.5.29', sharp: '^0.34.5' },
    },
    // npm leaves a .gitignore out of a package.
    files: {
      ...Object.fromEntries(files),
      '.gitignore': 'node_modules\n.pagewright\n.env\nsite.sqlite*\nfileadmin\n',
    },
  }
}
