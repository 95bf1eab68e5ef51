export { AttributeList, rewriteTag } from './attribute-list.ts'
export {
  type Element,
  isTag,
  pairTags,
  sourceOf,
  splitAtElements,
  type Token,
  tokenize,
  VOID_ELEMENTS,
} from './tokens.ts'
export { givenAttributes, TAG_ARGUMENTS } from './view-helper-attributes.ts'
export { type TagAttributes, writeTagAttributes } from './write-attributes.ts'
