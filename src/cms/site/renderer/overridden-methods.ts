import { type Work, wait } from '../../../base/waiting/index.ts'
import type { Config, ContentObjectRenderer, EagerMethods, Row } from '../contract/index.ts'

/** @internal Sends the site's own calls through the public methods of an app's subclass, which may have overridden them. */
export class OverriddenMethods implements EagerMethods {
  readonly #cObj: ContentObjectRenderer

  constructor(cObj: ContentObjectRenderer) {
    this.#cObj = cObj
  }

  render(name: string | undefined, conf: Config): Work<string> {
    return wait(this.#cObj.render(name, conf))
  }

  renderKey(conf: Config, key: string): Work<string> {
    return wait(this.#cObj.renderKey(conf, key))
  }

  renderAll(conf: Config): Work<string> {
    return wait(this.#cObj.renderAll(conf))
  }

  stdWrap(content: string, conf: Config | undefined): Work<string> {
    return wait(this.#cObj.stdWrap(content, conf))
  }

  value(conf: Config | undefined, key: string, fallback?: string): Work<string> {
    return wait(this.#cObj.value(conf, key, fallback))
  }

  getText(expression: string, data?: Row): Work<string> {
    return wait(this.#cObj.getText(expression, data))
  }

  checkIf(conf: Config | undefined): Work<boolean> {
    return wait(this.#cObj.checkIf(conf))
  }
}
