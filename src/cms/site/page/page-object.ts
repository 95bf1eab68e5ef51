import { toBool } from '../../../languages/php/index.ts'
import { branchOf, childrenOf, keysOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'
import { wrap } from '../std-wrap/index.ts'
import { writeDocument } from './document.ts'
import { declareHead } from './head.ts'
import { type ResponseHead, responseHeadOf } from './response-head.ts'
import { renderSlots } from './slots.ts'

/** What a PAGE object gives, beside what it declared on the page. */
export interface RenderedPage {
  readonly html: string
  readonly slots: Readonly<Record<string, string>>
  readonly head: ResponseHead
}

/** The configuration of the PAGE object for a `typeNum`. */
export function findPageObject(setup: Config, typeNum: number): Config | undefined {
  return keysOf(setup)
    .filter((key) => setup[key] === 'PAGE')
    .map((key) => childrenOf(setup, key))
    .find((conf) => Number(valueOf(conf, 'typeNum') ?? 0) === typeNum)
}

/** Renders a PAGE object. The content comes first, so that the head can read what it set. */
export async function renderPageObject(conf: Config, cObj: ContentObjectRenderer): Promise<RenderedPage> {
  const objects = await cObj.renderAll(conf)
  const around = valueOf(conf, 'wrap')
  const content = await cObj.stdWrap(around ? wrap(objects, around) : objects, branchOf(conf, 'stdWrap'))
  const head = await responseHeadOf(cObj)
  if (toBool(cObj.request.config.disableAllHeaderCode)) return { html: content, slots: {}, head }
  await declareHead(conf, cObj)
  const slots = await renderSlots(conf, cObj)
  return { html: await writeDocument(content, conf, cObj), slots, head }
}
