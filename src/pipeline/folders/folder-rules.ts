import { basename } from 'node:path'
import { BUILT_TYPES, typeOf } from '../paths/file-types.ts'
import { isServerFile } from '../paths/server-files.ts'

/** Nobody has looked at each file of a folder, so only the types that browsers load are taken. */
const BROWSER_TYPES = new Set([
  ...BUILT_TYPES.file,
  ...[
    '.js .mjs .css .wasm .html .htm .json .xml .txt .csv .webmanifest .pdf',
    '.apng .bmp .cur .jxl .eot .ogg .oga .ogv .opus .wav .m4a .aac .flac .mov .m3u8 .m4s .srt',
    // What viewers, maps and spell checkers fetch.
    '.bcmap .pfb .icc .ftl .properties .geojson .topojson .pbf .gltf .glb .ktx2 .hdr .bin .data .aff .dic',
  ].flatMap((types) => types.split(' ')),
])

const TOOL_CONFIG = /^(?:.+\.config|gulpfile|gruntfile)\.m?js$/i
const NOT_THE_LIBRARY = /^(?:samples?|demos?|examples?|tests?)$/i
const PRIVATE_KEY = /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----(?:\s|\\[rn]){1,4}[\w+/]{40}/
const SERVER_IMPORT =
  /^(?:import\b[^'"();]{0,500}|(?:const|let|var)\b[^'"();]{0,500}require\()['"](?:node:[\w/]+|(?:fs|https?|net|child_process|express|fastify|koa|hono|pagewright)(?:\/[\w/-]+)?)['"]/m

/** Whether a file of a published folder is left out for its name. */
export function isLeftOut(file: string, isInPackage: boolean): boolean {
  if (!BROWSER_TYPES.has(typeOf(file)) || isServerFile(file)) return true
  return !isInPackage && TOOL_CONFIG.test(basename(file))
}

/** Whether it is left out for what it holds. A package's scripts often have a branch for Node, and are no secret. */
export function holdsServerText(file: string, bytes: Buffer, isInPackage: boolean): boolean {
  if (bytes.includes('PRIVATE KEY-----') && PRIVATE_KEY.test(bytes.toString('latin1'))) return true
  return !isInPackage && /\.m?js$/i.test(file) && SERVER_IMPORT.test(bytes.toString())
}

/** Whether a folder right inside a package's is left out: its pages would run on the app's origin. */
export function isSampleFolder(name: string): boolean {
  return NOT_THE_LIBRARY.test(name)
}
