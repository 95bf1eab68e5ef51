import { strtotime } from '../../../languages/php/index.ts'

/** The Unix time that a text spells or describes, or `undefined`. Phrases such as `+3 days` count from `now`. */
export function readMoment(text: string, now: number, timeZone: string): number | undefined {
  return /^-?\d+$/.test(text) ? Number(text) : strtotime(text, now, timeZone)
}
