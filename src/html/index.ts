export * from './attributes.ts'
export { escapeHtml } from './escape-html.ts'
export { escapeInlineScript, escapeInlineStyle } from './escape-inline-code.ts'
