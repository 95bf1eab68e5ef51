import { readFileSync } from 'node:fs'
import type { DataHandler } from 'pagewright/data-handler'
import { parseOperations, type RecordSync } from 'pagewright/sync'
import { parse } from 'yaml'

const PICTURES = ['throw', 'glaze', 'fire']

/** Names the pictures that are in fileadmin/ already, and applies content.yaml as `pagewright sync upsert` would. */
export async function seed(dataHandler: DataHandler, sync: RecordSync): Promise<void> {
  for (const picture of PICTURES) {
    const file = {
      pid: 0,
      storage: 1,
      identifier: `/${picture}.jpg`,
      name: `${picture}.jpg`,
      extension: 'jpg',
    }
    const uids = await dataHandler.run({ data: { sys_file: { NEWfile: file } } })
    await sync.mappings.add(picture, 'sys_file', Number(uids.NEWfile))
  }
  const content = parse(readFileSync(new URL('content.yaml', import.meta.url), 'utf8'))
  await sync.run(parseOperations('PATCH', {}, content), { admin: true })
}
