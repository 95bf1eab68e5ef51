export { addAlternates, addCanonical } from './link-tags.ts'
export { type MetaTag, metaTagsOfPage, socialImageTags } from './meta-tags.ts'
export { providedTitle, TITLE_PROVIDERS, TITLE_PROVIDERS_TYPOSCRIPT } from './title-providers.ts'
