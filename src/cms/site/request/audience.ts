/** Request headers whose value names one visitor. Many CDNs ignore `Vary`, so it is no guard for these. */
const PERSONAL_HEADERS = new Set(['cookie', 'authorization', 'proxy-authorization'])

/** Who else may be given this request's answer. */
export class Audience {
  /** Nobody may. */
  isPersonal = false
  /** Otherwise, those who send the same values in these headers. */
  readonly vary = new Set<string>()

  /** The answer depends on this request header. */
  noteHeader(name: string): void {
    if (PERSONAL_HEADERS.has(name.toLowerCase())) this.isPersonal = true
    else this.vary.add(name)
  }
}

/** The same headers, with a call of `onRead` for each name that is looked up. A list of all gives no name. */
export function watchHeaders<Headers extends object>(
  headers: Headers,
  onRead: (name: string | undefined) => void,
): Headers {
  const note = (name: string | symbol): void => {
    if (typeof name === 'string' && /^[a-z\d-]+$/.test(name) && name !== 'constructor') onRead(name)
  }
  return new Proxy(headers, {
    get(target, name) {
      note(name)
      return Reflect.get(target, name)
    },
    has(target, name) {
      note(name)
      return Reflect.has(target, name)
    },
    getOwnPropertyDescriptor(target, name) {
      note(name)
      return Reflect.getOwnPropertyDescriptor(target, name)
    },
    ownKeys(target) {
      onRead(undefined)
      return Reflect.ownKeys(target)
    },
  })
}
