import type { Config, Row } from './config-and-row.ts'
import type { ContentObjectRenderer } from './content-object-renderer.ts'

/** Renders one kind of content object, such as `TEXT`. It applies `stdWrap` itself, if it has that property. */
export type ContentObject = (conf: Config, cObj: ContentObjectRenderer) => string | Promise<string>

/** One stdWrap property. `conf` is the whole stdWrap level. */
export type StdWrapStep = (
  content: string,
  conf: Config,
  cObj: ContentObjectRenderer,
) => string | Promise<string>

/** What `userFunc` and its kin call. The result is printed by PHP's rules. */
export type UserFunction = (content: string, conf: Config, cObj: ContentObjectRenderer) => unknown

/** Adds to, or changes, the variables of a FLUIDTEMPLATE. */
export interface DataProcessor {
  process(
    cObj: ContentObjectRenderer,
    contentObjectConfiguration: Config,
    processorConfiguration: Config,
    processedData: Row,
  ): Row | Promise<Row>
}

/** All that TypoScript can name: what is built in, and what the app has added. */
export interface Registries {
  readonly contentObjects: ReadonlyMap<string, ContentObject>
  /** In the order in which they run. */
  readonly stdWrap: ReadonlyMap<string, StdWrapStep>
  /** By alias and by class name. Call the function for each use: it gives the shared processor, or a new one. */
  readonly dataProcessors: ReadonlyMap<string, () => DataProcessor>
}
