/**
 * The TypoScript for content that every site has. `lib.contentElement` has no properties here: they would stay
 * beneath an app's own definition, and root paths would displace those of the site's Fluid options.
 */
export const CONTENT_TYPOSCRIPT = `
lib.contentElement = FLUIDTEMPLATE

styles.content.get = CONTENT
styles.content.get {
  table = tt_content
  select.orderBy = sorting
  select.where = {#colPos}=0
}

tt_content = CASE
tt_content {
  key.field = CType
  default = TEXT
  default.field = CType
  default.htmlSpecialChars = 1
  default.noTrimWrap = |<p>This content element cannot be shown: define tt_content.| in the setup.</p>|
}
`
