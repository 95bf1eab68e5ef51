import { LimitError, UsageError } from '../../../base/errors/index.ts'
import { defineViewHelper, type ViewHelpers } from '../../../languages/fluid/index.ts'
import * as php from '../../../languages/php/index.ts'
import { oneOf } from './check-arguments.ts'

const MAX_RANGE_LENGTH = 100_000

const VALUE = { value: { type: 'number', default: 0 } } as const

/** ViewHelpers that round, print and count numbers. */
export const numberViewHelpers: ViewHelpers = {
  ceil: defineViewHelper({
    arguments: VALUE,
    contentArgument: 'value',
    render: ({ value }) => Math.ceil(value),
  }),
  floor: defineViewHelper({
    arguments: VALUE,
    contentArgument: 'value',
    render: ({ value }) => Math.floor(value),
  }),
  round: defineViewHelper({
    arguments: {
      ...VALUE,
      precision: { type: 'integer', default: 2 },
      roundingMode: { type: 'string', default: 'HalfAwayFromZero' },
    },
    contentArgument: 'value',
    render: ({ value, precision, roundingMode }) =>
      php.round(value, precision, oneOf(roundingMode, php.ROUNDING_MODES, 'roundingMode of f:round')),
  }),
  range: defineViewHelper({
    arguments: {
      start: { type: 'integer', required: true },
      end: { type: 'integer', required: true },
      step: { type: 'integer', default: 1 },
    },
    render({ start, end, step }) {
      const length = countSteps(Math.abs(end - start), Math.abs(step)) + 1
      if (length > MAX_RANGE_LENGTH) {
        throw new LimitError(
          7521,
          `f:range gives at most ${MAX_RANGE_LENGTH} numbers, but ${start} to ${end} has ${length}. Narrow it, or raise "step".`,
          { limit: MAX_RANGE_LENGTH },
        )
      }
      const stride = Math.sign(end - start) * Math.abs(step)
      return Array.from({ length }, (_, index) => start + index * stride)
    },
  }),
  'format.number': defineViewHelper({
    arguments: {
      decimals: { type: 'integer', default: 2 },
      decimalSeparator: { type: 'string', default: '.' },
      thousandsSeparator: { type: 'string', default: ',' },
    },
    render: ({ decimals, decimalSeparator, thousandsSeparator }, context) =>
      php.numberFormat(
        php.toNumber(context.renderChildren()),
        decimals,
        decimalSeparator,
        thousandsSeparator,
      ),
  }),
}

function countSteps(distance: number, step: number): number {
  if (step > 0 && (step <= distance || distance === 0)) return Math.floor(distance / step)
  throw new UsageError(
    7520,
    `The step of f:range is ${step}. It must be at least 1, and at most the distance from start to end.`,
    { step, distance },
  )
}
