import { describe, expect, it } from 'vitest'
import { writeFiles } from '../support/project.ts'
import { discover, emptyFiles, sourcesOf } from './discover.ts'

describe("a component's own files", () => {
  it('are entries: one stylesheet and one script', () => {
    const card = ['html', 'css', 'scss', 'ts', 'js'].map((ending) => `ui/Card/Card.${ending}`)
    const tag = ['html', 'scss', 'js'].map((ending) => `ui/Tag/Tag.${ending}`)
    expect(discover(emptyFiles(...card, ...tag)).sources).toEqual([
      'ui/Card/Card.css',
      'ui/Card/Card.ts',
      'ui/Tag/Tag.js',
      'ui/Tag/Tag.scss',
    ])
  })

  it('are not taken from beside other templates, or from a component that is not scanned', () => {
    const files = emptyFiles(
      ...['ui/mail/mail', 'ui/Pages/Home', 'old/Card/Card'].flatMap((stem) => [`${stem}.html`, `${stem}.ts`]),
    )
    expect(discover(files, { templates: 'ui/**' }).sources).toEqual([])
  })

  it('are entries without a folder of its own, if a template calls the component', () => {
    const stems = ['ui/Card', 'ui/Atom/IconButton', 'ui/IconButton', 'ui/Unused', 'ui/Image']
    const files = {
      ...emptyFiles(...stems.flatMap((stem) => [`${stem}.html`, `${stem}.css`])),
      'views/Home.html': '<my:card/>{label -> my:atom.iconButton()}<f:image src="a" />',
    }
    expect(discover(files).sources).toEqual(['ui/Atom/IconButton.css', 'ui/Card.css'])
  })

  it('are found when they appear beside an unchanged template', () => {
    const { root, finder } = discover(emptyFiles('kit/Card/Card.html'), { extensions: { kit: 'kit' } })
    writeFiles(root, emptyFiles('kit/Card/Card.css'))
    expect(sourcesOf(finder.find())).toEqual(['EXT:kit/Card/Card.css'])
  })
})
