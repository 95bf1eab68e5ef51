/** A Map that forgets its oldest key when it is full. Unlike with an LRU cache, reading costs nothing extra. */
export class BoundedMap<Key, Value> extends Map<Key, Value> {
  readonly #maxSize: number

  constructor(maxSize: number) {
    super()
    this.#maxSize = maxSize
  }

  override set(key: Key, value: Value): this {
    if (this.size >= this.#maxSize && !this.has(key)) this.delete(this.keys().next().value as Key)
    return super.set(key, value)
  }

  /** Sets the value and gives it back, as in `map.get(key) ?? map.keep(key, compute())`. */
  keep(key: Key, value: Value): Value {
    this.set(key, value)
    return value
  }
}
