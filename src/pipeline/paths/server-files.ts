import { basename } from 'node:path'
import { AssetPathError } from '../../base/errors/index.ts'
import { detailsOf, nameOf, whereIs } from '../describe-asset.ts'
import type { SourceRequest } from '../source-resolver.ts'
import { kindOf, typeOf } from './file-types.ts'

const SERVER_TYPES = new Set(
  [
    // Keys and settings
    '.pem .key .p8 .p12 .pfx .jks .keystore .kdbx .ppk .env .ini .conf .toml .tfstate .tfvars .lock',
    // Data
    '.sqlite .sqlite3 .sqlite-wal .sqlite-shm .db .db-wal .db-shm .sql .dump .log .bak',
    // Code and templates
    '.php .phtml .py .rb .pl .cgi .asp .aspx .jsp .node .sh',
    '.ejs .eta .pug .jade .hbs .handlebars .njk .nunjucks .nunj .liquid .fluid .typoscript .tsconfig',
  ].flatMap((types) => types.split(' ')),
)

const SERVER_NAMES =
  /^(?:(?:package(?:-lock)?|npm-shrinkwrap|composer|[jt]sconfig(?:\..+)?)\.json|id_(?:rsa|dsa|ecdsa|ed25519)|(?:secrets?|credentials?|client_secret.*|service-?account.*)\.(?:json|ya?ml|txt|xml|[cm]?js))$/i

/** Whether the name is that of a key, a database, a template or the like, which is never published as it is. */
export function isServerFile(file: string): boolean {
  return SERVER_TYPES.has(typeOf(file)) || SERVER_NAMES.test(basename(file))
}

/** Gives the file if it may be published as it is. */
export function checkPlainFile(file: string, request: SourceRequest): string {
  const start = `${nameOf(request)} leads to ${basename(file)}${whereIs(request)}`
  if (kindOf(file) !== undefined) {
    const message = `${start}, which has to be built. Name that file with its ending.`
    throw new AssetPathError(2400, message, detailsOf(request))
  }
  if (!isServerFile(file)) return file
  const message =
    `${start}, which by its name is server code, data or a secret, and is never published. ` +
    'If it is meant for visitors, send it from a route of your own.'
  throw new AssetPathError(2401, message, detailsOf(request))
}
