const PREFIX = '\0pagewright:'

/** Matches the ids of glue modules, so that the bundler need not ask the plugin about any other. */
export const GLUE_FILTER = { id: new RegExp(`^${PREFIX}`) }

/** The code, by id, of modules of a line or two that exist only in the build. */
export class GlueModules extends Map<string, string> {
  /** Gives the id. `name` shows in Vite's manifest, so it must be the same on every machine. */
  add(name: string, code: string): string {
    const id = `${PREFIX}${name}.js`
    this.set(id, code)
    return id
  }
}
