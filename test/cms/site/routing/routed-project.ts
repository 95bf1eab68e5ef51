import { CONFIG, openProject, SETUP } from '../project/open-project.ts'

const LANGUAGES = `languages:
  - { languageId: 0, locale: en_US.UTF-8, base: / }
  - { languageId: 1, locale: de_DE.UTF-8, base: /de/ }`

export const PAGE = 'config.disableAllHeaderCode = 1\nconfig.contentObjectExceptionHandler = 0\npage = PAGE\n'

/** TypoScript that prints the URL of each typolink parameter, with a space after it. */
export const links = (...parameters) =>
  parameters
    .map(
      (parameter, index) => `page.${50 + index} = TEXT
        page.${50 + index}.typolink.parameter = ${parameter}
        page.${50 + index}.typolink.returnLast = url
        page.${50 + index}.noTrimWrap = || |\n`,
    )
    .join('')

/** TypoScript that prints text with getText in braces. */
export const shows = (text) => `page.10 = TEXT\npage.10.dataWrap = ${text}\n`

/** A project in English and German. `ask(...urls)` gives each body, or the status and location of what is no page. */
export async function routedProject({ enhancers, setup, files, ...options }) {
  const config = `rootPageId: 1\nbase: /\n${LANGUAGES}\nrouteEnhancers: ${JSON.stringify(enhancers ?? {})}`
  const project = await openProject({ [CONFIG]: config, [SETUP]: PAGE + setup, ...files }, options)
  const ask = async (...urls) => {
    const answers = []
    for (const url of urls) {
      const { status, body, headers } = await project.site.render(url)
      answers.push(status === 200 ? body.trim() : `${status} ${headers.get('location') ?? ''}`.trim())
    }
    return answers
  }
  const change = (data) => project.site.dataHandler({ admin: true }).run({ data })
  return { ...project, ask, change }
}
