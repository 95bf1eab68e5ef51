import type { Table } from '../../database/index.ts'

/** The fields that only some of a table's types have, by type. */
type TypeFields = Readonly<Record<string, readonly string[]>>

const HEADING = ['header_layout', 'header_position', 'header_link', 'date', 'subheader']
const GALLERY = ['imagewidth', 'imageheight', 'imageborder', 'imageorient', 'imagecols', 'image_zoom']
const CSV = ['table_delimiter', 'table_enclosure', 'cols']
const TABLE = [...CSV, 'table_caption', 'table_class', 'table_header_position', 'table_tfoot']
const FILE_LIST = ['filelink_sorting', 'filelink_sorting_direction', 'filelink_size', 'target']
const PAGE_MENU = [...HEADING, 'pages']
const CATEGORY_MENU = [...HEADING, 'selected_categories', 'category_field']

const CONTENT: TypeFields = {
  header: HEADING,
  text: [...HEADING, 'bodytext'],
  textpic: [...HEADING, 'bodytext', 'image', ...GALLERY],
  textmedia: [...HEADING, 'bodytext', 'assets', ...GALLERY],
  image: [...HEADING, 'image', ...GALLERY],
  bullets: [...HEADING, 'bodytext', 'bullets_type'],
  table: [...HEADING, 'bodytext', ...TABLE],
  uploads: [...HEADING, 'media', 'file_collections', 'uploads_description', 'uploads_type', ...FILE_LIST],
  menu_abstract: PAGE_MENU,
  menu_pages: PAGE_MENU,
  menu_subpages: PAGE_MENU,
  menu_recently_updated: PAGE_MENU,
  menu_related_pages: PAGE_MENU,
  menu_section: PAGE_MENU,
  menu_section_pages: PAGE_MENU,
  menu_sitemap_pages: PAGE_MENU,
  menu_sitemap: HEADING,
  menu_categorized_pages: CATEGORY_MENU,
  menu_categorized_content: CATEGORY_MENU,
  shortcut: ['records'],
  list: [...HEADING, 'list_type', 'pages', 'recursive', 'pi_flexform'],
  div: [],
  html: ['bodytext'],
}

const SOCIAL = [
  'og_title',
  'og_description',
  'og_image',
  'twitter_title',
  'twitter_description',
  'twitter_image',
]
const SEO = [
  'seo_title',
  'description',
  'keywords',
  'no_index',
  'no_follow',
  'canonical_link',
  'twitter_card',
]

const PAGES: TypeFields = {
  1: ['content_from_pid', 'sitemap_changefreq', 'sitemap_priority', ...SEO, ...SOCIAL],
  3: ['url'],
  4: ['shortcut', 'shortcut_mode'],
  7: ['mount_pid', 'mount_pid_ol'],
  199: [],
  254: [],
}

const LACKED_FIELDS = new Map([
  ['tt_content', lackedByType(CONTENT)],
  ['pages', lackedByType(PAGES)],
])

function lackedByType(types: TypeFields): Map<string, ReadonlySet<string>> {
  const all = Object.values(types).flat()
  return new Map(
    Object.entries(types).map(([type, own]) => [type, new Set(all.filter((field) => !own.includes(field)))]),
  )
}

/**
 * The fields that belong only to the table's other types, or `undefined` if we have no list for this one. A column
 * that an app has added is in no list, so each type has it.
 */
export function fieldsLackedBy(table: Table, type: string | null): ReadonlySet<string> | undefined {
  return LACKED_FIELDS.get(table.name)?.get(type ?? '')
}
