/** The home page, and three levels of four pages each. All others are in an archive that no menu shows. */
const MENU_PAGES = 1 + 4 + 16 + 64
const ARCHIVE = MENU_PAGES + 1
const SHOWN_PAGE = 22

export const SHOWN_PATH = `/page-${SHOWN_PAGE}`

const SETUP = `
page = PAGE
page.10 = HMENU
page.10 {
  1 = TMENU
  1.expAll = 1
  1.wrap = <ul>|</ul>
  1.NO = 1
  1.NO.wrapItemAndSub = <li>|</li>
  2 < .1
  3 < .1
}
page.20 < styles.content.get

tt_content.text = FLUIDTEMPLATE
tt_content.text {
  file = Text.html
  dataProcessing.10 = files
  dataProcessing.10.references.fieldName = image
}
`

const TEMPLATE = `
<f:asset.css identifier="text" href="text.css" />
<h2><f:link.typolink parameter="{data.header_link}">{data.header}</f:link.typolink></h2>
<f:format.html>{data.bodytext}</f:format.html>
<f:for each="{files}" as="file"><f:image image="{file}" /></f:for>
`

/** The site's folder. */
export function filesOf(elements: number): (readonly [name: string, content: string])[] {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="30"/>'
  return [
    ['setup.typoscript', SETUP],
    ['Text.html', TEMPLATE],
    ['text.css', 'h2 { margin: 0 }'],
    ...upTo(elements).map((uid) => [`fileadmin/${uid}.svg`, svg] as const),
  ]
}

/** Throws unless the page shows all its images and links. */
export function checkComplete(body: string, elements: number): void {
  const count = (text: string): number => body.split(text).length - 1
  if (count('<img ') !== elements || count('<a ') !== MENU_PAGES - 1 + 2 * elements) {
    throw new Error(`The page is incomplete:\n${body}`)
  }
}

/** Each page has a content element of its own, so that table grows with the site too. */
export function rowsOf(pages: number, elements: number): Record<string, Record<string, string | number>[]> {
  const parentOf = (uid: number): number => (uid > ARCHIVE ? ARCHIVE : uid === ARCHIVE ? 1 : (uid + 2) >> 2)
  const element = (uid: number, pid: number): Record<string, string | number> => ({
    uid,
    pid,
    sorting: uid,
    CType: 'text',
    header: `Element ${uid}`,
    header_link: `t3://page?uid=${ARCHIVE + (uid % 14)}`,
    bodytext: `<p>See <a href="t3://page?uid=${1 + (uid % 100)}">this page</a>.</p>`,
    image: 1,
  })
  return {
    pages: upTo(pages).map((uid) => ({
      uid,
      pid: parentOf(uid),
      sorting: uid,
      doktype: 1,
      title: `Page ${uid}`,
      slug: uid === 1 ? '/' : `/page-${uid}`,
      nav_hide: uid === ARCHIVE ? 1 : 0,
    })),
    tt_content: [
      ...upTo(elements).map((uid) => element(uid, SHOWN_PAGE)),
      ...upTo(pages)
        .filter((pid) => pid !== SHOWN_PAGE)
        .map((pid) => element(elements + pid, pid)),
    ],
    sys_file: upTo(elements).map((uid) => ({
      uid,
      storage: 1,
      identifier: `/${uid}.svg`,
      name: `${uid}.svg`,
    })),
    sys_file_reference: upTo(elements).map((uid) => ({
      uid,
      pid: SHOWN_PAGE,
      uid_local: uid,
      uid_foreign: uid,
      tablenames: 'tt_content',
      fieldname: 'image',
    })),
  }
}

function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index + 1)
}
