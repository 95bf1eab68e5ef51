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
}
