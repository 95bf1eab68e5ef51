import type { BuildContext } from '../build-context.ts'
import { isFolderRequest } from '../paths/url-request.ts'
import type { PublishedFile } from '../source-resolver.ts'
import { readFolder } from './read-folder.ts'
import { folderOfScript } from './script-neighbours.ts'

/** Publishes the requested file or folder as it is, and gives what follows the base in its URL. */
export function publishCopy(path: string, { request, inputs, files }: BuildContext): string {
  if (!isFolderRequest(request)) return files.copy(path, inputs.readBytes(path))
  return `${files.copyFolder(readFolder(path, { request, inputs, outDir: files.outDir }))}/`
}

/** Publishes a classic script with its folder, if it needs that. */
export function publishAmongNeighbours(
  file: string,
  code: string,
  context: BuildContext,
): PublishedFile | undefined {
  const { request, inputs, files, mode } = context
  const warn = mode === 'development' ? context.warn : () => {}
  const folder = folderOfScript(file, code, { request, inputs, outDir: files.outDir }, warn)
  return folder && files.writeInFolder(folder)
}
