import { execSync } from 'node:child_process'
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve, sep } from 'node:path'
import { isFile, readText } from '../../base/text/index.ts'
import { ownVersion } from '../../pipeline/index.ts'

/** How a new app asks for Pagewright. */
export interface OwnDependency {
  /** The value for `dependencies`. */
  readonly spec: string
  /** A tarball goes into the app, which then installs on any machine. */
  readonly files: Readonly<Record<string, Buffer>>
}

/** Asks for the copy in the folder `home` in the way that it was obtained: a registry, a URL, a tarball or a clone. */
export function ownDependency(home: string): OwnDependency {
  const modules = home.indexOf(`${sep}node_modules${sep}`)
  if (modules < 0) return { spec: `file:${home}`, files: {} }
  // npx keeps what it has fetched in such a project too.
  const project = home.slice(0, modules)
  const { dependencies, devDependencies } = readManifest(project)
  const spec = dependencies?.pagewright ?? devDependencies?.pagewright
  if (spec !== undefined && !spec.startsWith('file:')) {
    return { spec: /[:/]/.test(spec) ? spec : `^${ownVersion()}`, files: {} }
  }
  const tarball = resolve(project, spec?.slice('file:'.length) ?? '')
  const name = `pagewright-${ownVersion()}.tgz`
  return { spec: `file:${name}`, files: { [name]: isFile(tarball) ? readFileSync(tarball) : pack(home) } }
}

/** Whether a folder's package.json says no more than `npm install pagewright` writes into an empty one. */
export function hasOnlyPagewright(folder: string): boolean {
  const { dependencies = {}, ...others } = readManifest(folder)
  return Object.keys(others).length === 0 && Object.keys(dependencies).join() === 'pagewright'
}

function readManifest(folder: string): Partial<Record<string, Partial<Record<string, string>>>> {
  try {
    return { ...JSON.parse(readText(join(folder, 'package.json'))) }
  } catch {
    return {}
  }
}

/** A global install does not say where it came from, and a tarball may be gone. */
function pack(home: string): Buffer {
  const cwd = mkdtempSync(join(tmpdir(), 'pagewright-'))
  try {
    cpSync(home, cwd, { recursive: true, filter: (path) => path !== join(home, 'node_modules') })
    // Its scripts would build it again, from sources that an install does not have.
    writeFileSync(join(cwd, 'package.json'), JSON.stringify({ ...readManifest(home), scripts: {} }))
    execSync('npm pack --silent', { cwd })
    return readFileSync(join(cwd, String(readdirSync(cwd).find((name) => name.endsWith('.tgz')))))
  } finally {
    rmSync(cwd, { recursive: true })
  }
}
