import { defineTable } from '../define-table.ts'
import { LINE, NUMERIC_CHOICE, OPTIONAL_TEXT, PUBLISHED } from './common.ts'

const IMAGES = ['avif', 'bmp', 'gif', 'jpeg', 'jpg', 'pdf', 'png', 'svg', 'tif', 'tiff', 'webp']
const SOUND_AND_VIDEO = ['flac', 'mp3', 'mp4', 'ogg', 'opus', 'wav', 'webm']

export const tt_content = defineTable({
  ctrl: {
    ...PUBLISHED,
    label: 'header',
    type: 'CType',
    transOrigPointerField: 'l18n_parent',
    copyAfterDuplFields: ['colPos', 'sys_language_uid'],
  },
  columns: {
    CType: { type: 'select', default: 'text', l10n_mode: 'exclude' },
    colPos: { ...NUMERIC_CHOICE, l10n_mode: 'exclude' },
    header: { type: 'input', l10n_mode: 'prefixLangTitle' },
    header_layout: NUMERIC_CHOICE,
    header_position: { type: 'select', max: 30 },
    header_link: { type: 'link' },
    subheader: { type: 'input' },
    date: { type: 'datetime' },
    bodytext: {
      ...OPTIONAL_TEXT,
      richtext: ['text', 'textpic', 'textmedia'],
      softref: true,
      l10n_mode: 'prefixLangTitle',
    },
    layout: NUMERIC_CHOICE,
    frame_class: { type: 'select', max: 60, default: 'default' },
    space_before_class: { type: 'select', max: 60 },
    space_after_class: { type: 'select', max: 60 },
    sectionIndex: { type: 'check', default: 1 },
    linkToTop: { type: 'check' },
    target: { ...LINE, max: 30 },
    image: { type: 'file', allowed: IMAGES },
    assets: { type: 'file', allowed: [...IMAGES, ...SOUND_AND_VIDEO] },
    media: { type: 'file' },
    imagewidth: { type: 'number', range: { lower: 0 } },
    imageheight: { type: 'number', range: { lower: 0 } },
    imageorient: NUMERIC_CHOICE,
    imagecols: { type: 'select', default: 2 },
    imageborder: { type: 'check' },
    image_zoom: { type: 'check' },
    bullets_type: NUMERIC_CHOICE,
    table_caption: LINE,
    table_delimiter: { type: 'select', default: 124 },
    table_enclosure: NUMERIC_CHOICE,
    cols: NUMERIC_CHOICE,
    records: { type: 'group', allowed: 'tt_content' },
    pages: { type: 'group', allowed: 'pages', nullable: true },
    recursive: NUMERIC_CHOICE,
    pi_flexform: OPTIONAL_TEXT,
    categories: { type: 'category' },
  },
})
