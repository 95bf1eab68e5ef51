import type { Command } from './command.ts'
import { COMMANDS } from './registry.ts'

type Row = readonly [term: string, meaning: string]

const HELP: Row = ['-h, --help', 'Show this help']

export function overview(): string {
  return paragraphs(
    'Usage: pagewright <command> [options]',
    table(
      'Commands',
      [...COMMANDS].map(([name, { summary }]) => [name, summary]),
    ),
    table('Options', [HELP, ['-v, --version', 'Show the version']]),
    'Run "pagewright <command> --help" for the options of a command.',
  )
}

export function helpFor(name: string, { summary, usage, flags }: Command): string {
  const rows = Object.entries(flags).map(
    ([flag, { value, help }]): Row => [value ? `--${flag} <${value}>` : `--${flag}`, help],
  )
  const call = [name, usage, '[options]'].filter(Boolean).join(' ')
  return paragraphs(`Usage: pagewright ${call}`, `${summary}.`, table('Options', [...rows, HELP]))
}

function table(title: string, rows: readonly Row[]): string {
  const width = Math.max(...rows.map(([term]) => term.length))
  return [`${title}:`, ...rows.map(([term, meaning]) => `  ${term.padEnd(width)}  ${meaning}`)].join('\n')
}

function paragraphs(...texts: string[]): string {
  return `${texts.join('\n\n')}\n`
}
