import type { Command, Flag } from './command.ts'

const config: Flag = {
  value: 'file',
  help: "The app's objects and options. Default: the nearest pagewright.config.*",
}
const database: Flag = { value: 'url', help: "Default: the config's database, or else DATABASE_URL" }
const redis: Flag = { value: 'url', help: "The Redis server of the app's cache. Default: the config's cache" }

/** A command's code loads only when it runs, so that help is quick and needs no optional package. */
export const COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries<Command>({
    init: {
      summary: 'Write a small app or a site, without overwriting any file',
      usage: '[folder]',
      maxPositionals: 1,
      flags: {
        framework: { value: 'name', help: 'express (default), fastify, koa, hono, node or fetch' },
        engine: {
          value: 'name',
          help: 'For Express: ejs (default), eta, pug, handlebars, nunjucks, liquid or fluid',
        },
        vite: { help: 'Build the assets with Vite' },
        site: { help: 'Write a site with records in SQLite, two languages and a content file' },
      },
      load: () => import('./commands/init.ts'),
    },
    check: {
      summary: 'Find mistakes in templates and TypoScript, and what a site will not render',
      usage: '[paths…]',
      maxPositionals: Number.POSITIVE_INFINITY,
      flags: { database, config },
      load: () => import('./commands/check.ts'),
    },
    build: {
      summary: 'Build the bundle ahead of time, for a server without sources',
      usage: '',
      maxPositionals: 0,
      flags: { config },
      load: () => import('./commands/build.ts'),
    },
    prune: {
      summary: 'Remove the built files and scaled images that nothing needs any more',
      usage: '',
      maxPositionals: 0,
      flags: {
        'older-than': {
          value: 'time',
          help: 'How long nothing has needed them: 12h, 7d or 4w. Default: 30d',
        },
        history: {
          value: 'time',
          help: 'Also remove the history of records that is older. Undelete then brings back only the record itself',
        },
        'dry-run': { help: 'Only count what would be removed' },
        database,
        config,
      },
      load: () => import('./commands/prune.ts'),
    },
    migrate: {
      summary: 'Add the tables, columns and indexes that the database lacks',
      usage: '',
      maxPositionals: 0,
      flags: { database, config },
      load: () => import('./commands/migrate.ts'),
    },
    refindex: {
      summary: 'Build the reference index anew',
      usage: '',
      maxPositionals: 0,
      flags: { database, config },
      load: () => import('./commands/refindex.ts'),
    },
    cache: {
      summary: 'Flush a shared cache, whole or by tag',
      usage: 'flush',
      maxPositionals: 1,
      flags: {
        tag: { value: 'tag', repeats: true, help: 'Only entries with this tag; may be repeated' },
        redis,
        config,
      },
      load: () => import('./commands/cache.ts'),
    },
    sync: {
      summary: 'Create, update or delete records by their remote IDs',
      usage: 'create|update|upsert|delete [table] [remoteId] [language], or adopt <table> <remoteId> <uid>',
      maxPositionals: 4,
      flags: {
        data: { value: 'json', help: 'The body, as in the REST API: {"data": {…}, "metaData": {…}}' },
        file: {
          value: 'file',
          help: 'A JSON or YAML file with the body, or - for standard input, which is the default',
        },
        database,
        redis,
        config,
      },
      load: () => import('./commands/sync.ts'),
    },
  }),
)
