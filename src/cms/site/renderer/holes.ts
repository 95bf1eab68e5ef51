import type { ContentObjectRenderer, Row, UncachedTask } from '../contract/index.ts'
import { handleFailure } from './failures.ts'
import { type SavedConfig, saveConfig } from './saved-config.ts'

export const UNCACHED_HOLE = 'pagewright:site-uncached'

/** All that an uncached object needs on a later request, in any process. */
export interface SavedHole {
  readonly task:
    | { readonly contentObject: string }
    | { readonly userFunction: string; readonly content: string }
  readonly conf: SavedConfig
  readonly data: Row
  readonly table: string
  readonly current: string | undefined
  readonly parentRecordNumber: number
  readonly parameters: Record<string, string>
  readonly registers: Row
}

export function leaveHole({ conf, ...task }: UncachedTask, cObj: ContentObjectRenderer): Promise<string> {
  const { data, table, current, parentRecordNumber, parameters } = cObj
  const registers = cObj.request.registers.all()
  const hole: SavedHole = {
    task,
    conf: saveConfig(conf),
    data,
    table,
    current,
    parentRecordNumber,
    parameters,
    registers,
  }
  return cObj.page.hole(UNCACHED_HOLE, hole)
}

export async function runTask(task: UncachedTask, cObj: ContentObjectRenderer): Promise<string> {
  if ('contentObject' in task) return cObj.render(task.contentObject, task.conf)
  try {
    return await cObj.callUserFunction(task.userFunction, task.conf, task.content)
  } catch (error) {
    return handleFailure(error, { name: task.userFunction, conf: task.conf, cObj })
  }
}
