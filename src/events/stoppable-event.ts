/**
 * An event whose listeners can keep it from the later ones.
 *
 * @example
 * class Saving extends StoppableEvent {}
 * events.on(Saving, (event) => event.stopPropagation())
 */
export class StoppableEvent {
  #stopped = false

  stopPropagation(): void {
    this.#stopped = true
  }

  isPropagationStopped(): boolean {
    return this.#stopped
  }
}
