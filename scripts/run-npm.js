import { spawnSync } from 'node:child_process'

/** Runs npm in `cwd` with its output shown, and tells whether it succeeded. */
export function runNpm(args, cwd) {
  // On Windows `npm` is a batch file and needs a shell. The script behind it, known inside `npm run`, does not.
  const script = process.env.npm_execpath
  const { status, error } = script?.endsWith('npm-cli.js')
    ? spawnSync(process.execPath, [script, ...args], { cwd, stdio: 'inherit' })
    : spawnSync('npm', args, { cwd, stdio: 'inherit', shell: process.platform === 'win32' })
  if (error) console.error(`Could not run npm: ${error.message}`)
  return status === 0
}
