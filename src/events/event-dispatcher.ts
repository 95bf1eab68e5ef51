import { OrderError, rejectUnknownOptions, UsageError } from '../base/errors/index.ts'
import { orderByDependencies } from './order-by-dependencies.ts'
import { StoppableEvent } from './stoppable-event.ts'

/** The class of an event, by which listeners subscribe to it. */
export type EventClass<Event extends object> = abstract new (...args: never[]) => Event

/** Called with each event of its class. It must be synchronous. */
export type Listener<Event extends object> = (event: Event) => void

/** A listener's name, and its place among the others. */
export interface ListenerOptions {
  /** Lets others order themselves around this listener, remove it, or replace it by using the same id. */
  id?: string
  /** Ids of listeners that run later. An id that nobody has is ignored: its owner may be optional. */
  before?: string | readonly string[]
  /** Ids of listeners that run earlier. */
  after?: string | readonly string[]
}

interface Registration {
  readonly type: EventClass<object>
  readonly listener: Listener<never>
  readonly id: string | undefined
  readonly before: readonly string[]
  readonly after: readonly string[]
}

/**
 * Calls listeners, synchronously, by the class of the event. A listener for a class also hears its subclasses.
 *
 * @example
 * pw.events.on(BeforeJavaScriptsRenderingEvent, dropAds, { id: 'consent', after: 'analytics' })
 */
export class EventDispatcher {
  #registrations: readonly Registration[] = []
  readonly #ordered = new Map<EventClass<object>, readonly Registration[]>()

  /** Adds a listener, and returns a function that removes it. */
  on<Event extends object>(
    type: EventClass<Event>,
    listener: Listener<Event>,
    options: ListenerOptions = {},
  ): () => void {
    if (typeof type !== 'function' || typeof listener !== 'function') {
      throw new UsageError(1201, 'events.on() takes the class of an event and a function.', {})
    }
    rejectUnknownOptions('events.on()', options, ['id', 'before', 'after'])
    const { id, before = [], after = [] } = options
    const added: Registration = { type, listener, id, before: [before].flat(), after: [after].flat() }

    const replaced = this.#registrations.findIndex(
      (old) => id !== undefined && old.id === id && old.type === type,
    )
    const registrations =
      replaced < 0 ? [...this.#registrations, added] : this.#registrations.with(replaced, added)
    // Ordering now reports a cycle where it is made, not in the middle of a request.
    inCallOrder(registrations, type)
    this.#use(registrations)
    return () => this.#use(this.#registrations.filter((other) => other !== added))
  }

  /** Removes a listener, given itself or its id. Returns whether there was one. */
  off<Event extends object>(type: EventClass<Event>, listener: Listener<Event> | string): boolean {
    const before = this.#registrations
    this.#use(before.filter((old) => old.type !== type || (old.listener !== listener && old.id !== listener)))
    return this.#registrations.length < before.length
  }

  hasListeners(type: EventClass<object>): boolean {
    return this.#listenersOf(type).length > 0
  }

  /** Hands the event to each listener in turn, and returns it. */
  dispatch<Event extends object>(event: Event): Event {
    const type = event.constructor as EventClass<Event>
    for (const { listener, id } of this.#listenersOf(type)) {
      if (event instanceof StoppableEvent && event.isPropagationStopped()) break
      const result: unknown = (listener as Listener<Event>)(event)
      if (result instanceof Promise) {
        result.catch(() => {})
        const message = `The listener "${id ?? listener.name}" of ${type.name} returned a promise. Listeners are synchronous: do slow work ahead of time.`
        throw new UsageError(1202, message, { event: type.name, id })
      }
    }
    return event
  }

  #use(registrations: readonly Registration[]): void {
    this.#registrations = registrations
    this.#ordered.clear()
  }

  #listenersOf(type: EventClass<object>): readonly Registration[] {
    let listeners = this.#ordered.get(type)
    if (listeners === undefined) {
      listeners = inCallOrder(this.#registrations, type)
      this.#ordered.set(type, listeners)
    }
    return listeners
  }
}

function inCallOrder(all: readonly Registration[], type: EventClass<object>): Registration[] {
  const listeners = all.filter((other) => other.type === type || type.prototype instanceof other.type)
  const names = (ids: readonly string[], { id }: Registration): boolean =>
    id !== undefined && ids.includes(id)
  const withEarlierOnes = orderByDependencies<Registration>(
    (own) => listeners.filter((other) => names(own.after, other) || names(other.before, own)),
    (cycle) => {
      const identifiers = cycle.map(({ id }) => id ?? '(no id)')
      const message = `The listeners of ${type.name} form a cycle: ${identifiers.join(' after ')}.`
      return new OrderError(1203, message, { identifiers })
    },
  )
  return listeners.flatMap(withEarlierOnes)
}
