export const INTEGER = { type: 'passthrough', default: 0 } as const
export const NAME = { type: 'passthrough', max: 64 } as const
export const LINE = { type: 'input', trim: true } as const
/** Beyond 255 characters MariaDB keeps text apart from the row, whose 64 KB apps need for their own columns. */
export const LONG_LINE = { ...LINE, max: 1024 } as const
export const OPTIONAL_TEXT = { type: 'text', nullable: true } as const
export const CHECKED = { type: 'check', default: 1, defaultInSql: true } as const
export const NUMERIC_CHOICE = { type: 'select', default: 0 } as const

export const IMAGES = ['avif', 'bmp', 'gif', 'jpeg', 'jpg', 'pdf', 'png', 'svg', 'tif', 'tiff', 'webp']

export const TIMESTAMPS = { tstamp: 'tstamp', crdate: 'crdate' } as const
export const VISIBILITY = { disabled: 'hidden', starttime: 'starttime', endtime: 'endtime' } as const

/** The ctrl of records that editors delete, translate and draft. */
export const EDITORIAL = {
  ...TIMESTAMPS,
  delete: 'deleted',
  languageField: 'sys_language_uid',
  transOrigPointerField: 'l10n_parent',
  versioningWS: true,
} as const

/** The ctrl that pages and content elements share. */
export const PUBLISHED = {
  ...EDITORIAL,
  sortby: 'sorting',
  enablecolumns: { ...VISIBILITY, fe_group: 'fe_group' },
  translationSource: 'l10n_source',
  hideAtCopy: true,
  prependAtCopy: '(copy %s)',
} as const
