import { didYouMean, UsageError } from '../../../base/errors/index.ts'
import { defineViewHelper } from '../../../languages/fluid/index.ts'

const DATE_FORMATS = {
  ATOM: 'Y-m-d\\TH:i:sP',
  COOKIE: 'l, d-M-Y H:i:s T',
  ISO8601: 'Y-m-d\\TH:i:sO',
  RFC822: 'D, d M y H:i:s O',
  RFC850: 'l, d-M-y H:i:s T',
  RFC1036: 'D, d M y H:i:s O',
  RFC1123: 'D, d M Y H:i:s O',
  RFC2822: 'D, d M Y H:i:s O',
  RFC3339: 'Y-m-d\\TH:i:sP',
  RFC3339_EXTENDED: 'Y-m-d\\TH:i:s.vP',
  RFC7231: 'D, d M Y H:i:s \\G\\M\\T',
  RSS: 'D, d M Y H:i:s O',
  W3C: 'Y-m-d\\TH:i:sP',
}
const DOKTYPES = {
  DEFAULT: 1,
  LINK: 3,
  SHORTCUT: 4,
  BE_USER_SECTION: 6,
  MOUNTPOINT: 7,
  SPACER: 199,
  SYSFOLDER: 254,
}
const FILE_TYPES = { UNKNOWN: 0, TEXT: 1, IMAGE: 2, AUDIO: 3, VIDEO: 4, APPLICATION: 5 }
const MATH = {
  PI: Math.PI,
  E: Math.E,
  SQRT2: Math.SQRT2,
  SQRT1_2: Math.SQRT1_2,
  LN2: Math.LN2,
  LN10: Math.LN10,
}
const PHP = {
  EOL: '\n',
  INT_MAX: 2n ** 63n - 1n,
  INT_MIN: -(2n ** 63n),
  INT_SIZE: 8,
  FLOAT_EPSILON: Number.EPSILON,
  FLOAT_MAX: Number.MAX_VALUE,
  FLOAT_DIG: 15,
}

/** The constants of PHP and TYPO3 that mean the same here, by what their names start with. */
const FAMILIES: Readonly<Record<string, object>> = {
  '': { LF: '\n', CR: '\r', CRLF: '\r\n', DIRECTORY_SEPARATOR: '/' },
  PHP_: PHP,
  M_: MATH,
  DATE_: DATE_FORMATS,
  'DateTime::': DATE_FORMATS,
  'DateTimeImmutable::': DATE_FORMATS,
  'DateTimeInterface::': DATE_FORMATS,
  'TYPO3\\CMS\\Core\\Domain\\Repository\\PageRepository::DOKTYPE_': DOKTYPES,
  'TYPO3\\CMS\\Core\\Resource\\AbstractFile::FILETYPE_': FILE_TYPES,
  'TYPO3\\CMS\\Core\\Resource\\File::FILETYPE_': FILE_TYPES,
  // The cases of an enum, whose numbers templates read as `value`.
  'TYPO3\\CMS\\Core\\Resource\\FileType::': Object.fromEntries(
    Object.entries(FILE_TYPES).map(([name, value]) => [name, Object.freeze({ name, value })]),
  ),
}

const CONSTANTS = new Map<string, unknown>(
  Object.entries(FAMILIES).flatMap(([prefix, members]) =>
    Object.entries(members).map(([name, value]) => [prefix + name, value] as const),
  ),
)

/** `f:constant`. */
export const constant = defineViewHelper({
  arguments: { name: { type: 'string', default: '' } },
  contentArgument: 'name',
  render({ name }) {
    const value = CONSTANTS.get(name.trim().replace(/^\\/, ''))
    if (value !== undefined) return value
    const advice =
      didYouMean(name, CONSTANTS.keys()) || ' Give the template its value as a setting or a variable.'
    throw new UsageError(5520, `f:constant knows no constant "${name}".${advice}`, { name })
  },
})
