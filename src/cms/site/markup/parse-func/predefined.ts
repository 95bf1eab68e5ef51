const CONTAINERS = 'article aside blockquote dd div dl figure footer header nav section'.split(' ')

/** The TypoScript of `lib.parseFunc` (links and escaping) and `lib.parseFunc_RTE` (paragraphs, too). */
export const PARSE_FUNC_TYPOSCRIPT = `
lib.parseFunc {
  tags.a = TEXT
  tags.a.current = 1
  tags.a.typolink {
    parameter.data = parameters:href
    title.data = parameters:title
    target.ifEmpty.data = parameters:target
    extTarget.ifEmpty.data = parameters:target
    ATagParams.data = parameters:allParams
  }
  nonTypoTagStdWrap {
    HTMLparser = 1
    HTMLparser.keepNonMatchedTags = 1
    HTMLparser.htmlSpecialChars = 2
  }
}

lib.parseFunc_RTE < lib.parseFunc
lib.parseFunc_RTE {
  nonTypoTagStdWrap.encapsLines {
    encapsTagList = p, pre, h1, h2, h3, h4, h5, h6, hr, dt
    nonWrappedTag = p
    innerStdWrap_all.ifBlank = &nbsp;
  }

  externalBlocks = ${CONTAINERS.join(', ')}, figcaption, ol, pre, table, ul
  externalBlocks {
    ${CONTAINERS.map((name) => `${name}.stripNL = 1\n${name}.callRecursive = 1`).join('\n')}
    figcaption.stripNL = 1
    ol.stripNL = 1
    ol.stdWrap.parseFunc =< lib.parseFunc
    ul.stripNL = 1
    ul.stdWrap.parseFunc =< lib.parseFunc
    pre.stdWrap.parseFunc =< lib.parseFunc
    table.stripNL = 1
    table.HTMLtableCells = 1
    table.HTMLtableCells {
      addChr10BetweenParagraphs = 1
      default.stdWrap.parseFunc =< lib.parseFunc_RTE
      default.stdWrap.parseFunc.nonTypoTagStdWrap.encapsLines {
        nonWrappedTag =
        innerStdWrap_all.ifBlank =
      }
    }
  }
}
`
