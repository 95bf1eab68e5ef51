import { execFile, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, chownSync, existsSync, mkdtempSync, readdirSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { promisify } from 'node:util'

const run = promisify(execFile)

/** Debian keeps the servers' programs outside of a user's PATH. */
function findProgram(name) {
  const versions = existsSync('/usr/lib/postgresql') ? readdirSync('/usr/lib/postgresql') : []
  const folders = [
    ...(process.env.PATH ?? '').split(delimiter),
    '/usr/sbin',
    ...versions.map((version) => `/usr/lib/postgresql/${version}/bin`),
  ]
  return folders.map((folder) => join(folder, name)).find((file) => existsSync(file))
}

const MARIADB_OPTIONS = [
  '--innodb-log-file-size=16M',
  '--innodb-flush-log-at-trx-commit=0',
  '--debug-no-sync',
]

const SERVERS = {
  // Its defaults, but for where it listens, whom it lets in, and the mode.
  pgbouncer: {
    programs: ['pgbouncer'],
    serve(data, port, { upstream, mode }) {
      const settings = [
        `[databases]\n* = host=127.0.0.1 port=${new URL(upstream).port}`,
        `[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =`,
        `auth_type = trust\nauth_file = ${data}.users\npool_mode = ${mode}\n`,
      ]
      writeFileSync(`${data}.users`, '"test" ""\n')
      writeFileSync(`${data}.ini`, settings.join('\n'))
      for (const file of [`${data}.users`, `${data}.ini`]) chmodSync(file, 0o644)
      return [`${data}.ini`]
    },
    ready: 'process up',
    stopSignal: 'KILL',
    url: (port) => `postgres://test@127.0.0.1:${port}`,
  },
  postgres: {
    programs: ['initdb', 'postgres'],
    setUp: (data) => [
      '-D',
      data,
      '-U',
      'test',
      '--auth=trust',
      '--encoding=UTF8',
      '--no-locale',
      '--no-sync',
    ],
    serve: (data, port) => ['-D', data, '-h', '127.0.0.1', '-p', port, '-k', '', '-F', '-N', '200'],
    ready: 'ready to accept connections',
    stopSignal: 'QUIT',
    url: (port) => `postgres://test@127.0.0.1:${port}`,
  },
  mysql: {
    programs: ['mariadb-install-db', 'mariadbd'],
    setUp: (data) => [
      ...['--no-defaults', `--datadir=${data}`, '--auth-root-authentication-method=normal', '--skip-test-db'],
      ...MARIADB_OPTIONS,
    ],
    serve: (data, port) => [
      ...[
        '--no-defaults',
        `--datadir=${data}`,
        '--bind-address=127.0.0.1',
        `--port=${port}`,
        `--socket=${data}/socket`,
      ],
      ...MARIADB_OPTIONS,
    ],
    ready: 'ready for connections',
    stopSignal: 'KILL',
    url: (port) => `mysql://root@127.0.0.1:${port}`,
  },
}

/** Ends the server and removes its folder when stdin closes, which also happens when the test run is killed. */
const SUPERVISOR = `
  folder=$1 signal=$2; shift 2
  "$@" </dev/null & server=$!
  exec 3<&0
  { read -r _ <&3; kill -s "$signal" $server; } >/dev/null 2>&1 &
  wait $server
  rm -rf "$folder"`

export function isServerInstalled(dialect) {
  return SERVERS[dialect].programs.every(findProgram)
}

/** A new server on loopback, in a folder of its own. `pgbouncer` takes the settings `upstream`, a URL, and `mode`. */
export async function startServer(dialect, settings = {}) {
  const { programs, setUp, serve, ready, stopSignal, url } = SERVERS[dialect]
  const [program, installer] = programs.map(findProgram).reverse()
  const folder = mkdtempSync(join(tmpdir(), `pagewright-${dialect}-`))
  const data = join(folder, 'data')
  const user = unprivilegedUser()
  if (user) chownSync(folder, user.uid, user.gid)
  const options = { cwd: folder, env: { PATH: process.env.PATH, TMPDIR: folder }, ...user }
  if (installer) await run(installer, setUp(data), options)

  const port = String(await freePort())
  const command = ['-c', SUPERVISOR, 'sh', folder, stopSignal, program, ...serve(data, port, settings)]
  const server = spawn('sh', command, { ...options, detached: true, stdio: ['pipe', 'ignore', 'pipe'] })
  const exited = once(server, 'exit')
  await new Promise((resolve, reject) => {
    let log = ''
    server.stderr.on('data', function watch(text) {
      log += text
      if (!log.includes(ready)) return
      server.stderr.off('data', watch).resume()
      resolve()
    })
    exited.then(() => reject(new Error(`${program} did not start:\n${log}`)))
  })
  const stop = () => {
    server.stdin.end()
    return exited
  }
  return { url: url(port), stop }
}

/** Database servers refuse to run as root. */
function unprivilegedUser() {
  if (process.getuid?.() !== 0) return undefined
  const id = (flag) => Number(spawnSync('id', [flag, 'nobody'], { encoding: 'utf8' }).stdout)
  return { uid: id('-u'), gid: id('-g') }
}

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address()
  await once(probe.close(), 'close')
  return port
}
