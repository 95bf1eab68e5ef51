import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { globSync } from 'tinyglobby'

export const repository = fileURLToPath(new URL('../..', import.meta.url))

export const INDEX = 'docs/README.md'

/** The pages that the index must list. The API report is generated, and listed as a folder. */
export const manual = globSync('docs/**/*.md', { cwd: repository, ignore: [INDEX, 'docs/api/**'] }).sort()

export const pages = ['README.md', 'CONTRIBUTING.md', INDEX, ...manual]

const FENCED = /^```(\w*)\n([\s\S]*?)^```$/gm

export const read = (page) => readFileSync(join(repository, page), 'utf8')

export const proseOf = (page) => read(page).replace(FENCED, '')

export const blocksOf = (page) =>
  [...read(page).matchAll(FENCED)].map(([, language, code]) => ({ language, code }))

/** The first block of a page that contains `text`. */
export function sample(page, text) {
  const block = blocksOf(page).find(({ code }) => code.includes(text))
  if (!block) throw new Error(`${page} has no sample with "${text}".`)
  return block.code
}

/** The blocks whose first line is a comment with a file's name, by that name. */
export function filesOf(page) {
  const named = blocksOf(page).flatMap(({ code }) => {
    const name = /^(?:\/\/|\/\*|#|<%#|<!--) ([\w./]+\.\w+)/.exec(code)?.[1]
    return name ? [[name, code]] : []
  })
  return Object.fromEntries(named)
}
