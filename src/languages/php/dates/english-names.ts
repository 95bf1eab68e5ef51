/** The months, from January. */
export const MONTHS: readonly string[] =
  'January February March April May June July August September October November December'.split(' ')

/** The days of the week, from Sunday. */
export const WEEKDAYS: readonly string[] = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(
  ' ',
)
