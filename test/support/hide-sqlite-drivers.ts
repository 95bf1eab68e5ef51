import Module from 'node:module'

// Whoever imports this runs as in a project that has no SQLite driver installed.
const resolveFilename = Module._resolveFilename
Module._resolveFilename = function (name, ...rest) {
  const isDriver = name === 'libsql' || name === 'better-sqlite3'
  return resolveFilename.call(this, isDriver ? `${name}-is-not-installed` : name, ...rest)
}
