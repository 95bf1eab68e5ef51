import { type Command, switchedOn } from './command.ts'
import { copy } from './copy.ts'
import { deleteCommand } from './delete.ts'
import { discard, publish } from './drafts.ts'
import { copyToLanguage, localize } from './localize.ts'
import { inlineLocalizeSynchronize } from './localize-children.ts'
import { move } from './move.ts'
import { undelete } from './undelete.ts'

export const COMMANDS: ReadonlyMap<string, Command> = new Map([
  ['move', move],
  ['copy', copy],
  ['localize', localize],
  ['copyToLanguage', copyToLanguage],
  ['inlineLocalizeSynchronize', inlineLocalizeSynchronize],
  ['delete', switchedOn(deleteCommand)],
  ['undelete', switchedOn(undelete)],
  ['publish', switchedOn(publish)],
  ['discard', switchedOn(discard)],
])
