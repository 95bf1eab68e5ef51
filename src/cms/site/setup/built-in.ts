import type { ViewHelper } from '../../../languages/fluid/index.ts'
import * as caching from '../caching/index.ts'
import * as contentElements from '../content-elements/index.ts'
import * as basics from '../content-objects/index.ts'
import type { ContentObject, DataProcessor, StdWrapStep, UserFunction } from '../contract/index.ts'
import * as files from '../files/index.ts'
import * as fluidTemplate from '../fluid-template/index.ts'
import * as labels from '../labels/index.ts'
import * as links from '../links/index.ts'
import * as markup from '../markup/index.ts'
import * as media from '../media/index.ts'
import * as menus from '../menus/index.ts'
import * as pageView from '../page-view/index.ts'
import * as query from '../query/index.ts'
import * as sitemap from '../sitemap/index.ts'
import * as stdWrap from '../std-wrap/index.ts'
import * as viewHelpers from '../view-helpers/index.ts'

/** What a part of the site adds to the vocabulary of TypoScript and Fluid, by name. */
interface Vocabulary {
  readonly contentObjects: Readonly<Record<string, ContentObject>>
  readonly stdWrapSteps: Readonly<Record<string, StdWrapStep>>
  readonly dataProcessors: Readonly<Record<string, DataProcessor>>
  readonly viewHelpers: Readonly<Record<string, ViewHelper>>
  readonly userFunctions: Readonly<Record<string, UserFunction>>
}

const PARTS: readonly (Partial<Vocabulary> & object)[] = [
  caching,
  basics,
  contentElements,
  files,
  fluidTemplate,
  media,
  labels,
  links,
  markup,
  menus,
  pageView,
  query,
  sitemap,
  stdWrap,
  viewHelpers,
]

/** The vocabulary of all parts. */
export const BUILT_IN: Vocabulary = {
  contentObjects: collect('contentObjects'),
  stdWrapSteps: collect('stdWrapSteps'),
  dataProcessors: collect('dataProcessors'),
  viewHelpers: collect('viewHelpers'),
  userFunctions: collect('userFunctions'),
}

function collect<Kind extends keyof Vocabulary>(kind: Kind): Vocabulary[Kind] {
  return Object.assign({}, ...PARTS.map((part) => part[kind]))
}
