/** TYPO3's stdWrap properties in the order in which they run, with those of TYPO3 7 in their old places. */
export const STD_WRAP_ORDER: readonly string[] = `
  cache setContentToCurrent addPageCacheTags setCurrent lang data field current cObject numRows filelist preUserFunc
  override preIfEmptyListNum ifNull ifEmpty ifBlank listNum trim strPad stdWrap required if fieldRequired
  csConv parseFunc HTMLparser split replacement prioriCalc char intval hash round numberFormat expandList
  date strtotime strftime formattedDate age case bytes substring removeBadHTML cropHTML stripHtml crop
  rawUrlEncode htmlSpecialChars encodeForJavaScriptValue doubleBrTag br brTag encapsLines keywords
  innerWrap innerWrap2 fontTag addParams textStyle tableStyle preCObject postCObject wrapAlign typolink
  TCAselectItem spaceBefore spaceAfter space wrap noTrimWrap wrap2 dataWrap prepend append wrap3 orderedStdWrap
  outerWrap insertData offsetWrap postUserFunc postUserFuncInt prefixComment editIcons editPanel htmlSanitize
  debug debugFunc debugData`
  .trim()
  .split(/\s+/)
