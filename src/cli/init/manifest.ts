/** What differs between the package.json files that `init` writes. */
export interface Manifest {
  readonly scripts: Readonly<Record<string, string>>
  readonly dependencies: Readonly<Record<string, string>>
  readonly devDependencies?: Readonly<Record<string, string>> | undefined
}

/** A new project, without its package.json. Files are listed by their paths. */
export interface NewProject {
  /** For the message, such as "an app with ejs". */
  readonly description: string
  readonly manifest: Manifest
  readonly files: Readonly<Record<string, string | Buffer>>
}

/** The text of a package.json, named after its folder as far as npm allows. */
export function manifestText(
  folderName: string,
  { scripts, dependencies, devDependencies }: Manifest,
  pagewright: string,
): string {
  const words = folderName
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .match(/[a-z\d]+/g)
  const manifest = {
    name: words?.join('-') ?? 'app',
    private: true,
    type: 'module',
    scripts,
    dependencies: Object.fromEntries(Object.entries({ ...dependencies, pagewright }).sort()),
    devDependencies,
  }
  return `${JSON.stringify(manifest, null, 2)}\n`
}
