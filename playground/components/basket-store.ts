// Basket and BuyButton both import this. It runs once a page, so they share one set of listeners.
type Listener = (items: ReadonlyMap<string, number>) => void

const items = new Map<string, number>(JSON.parse(sessionStorage.getItem('basket') ?? '[]'))
const listeners = new Set<Listener>()

export function watchBasket(listener: Listener): void {
  listeners.add(listener)
  listener(items)
}

export function addToBasket(name: string): void {
  items.set(name, (items.get(name) ?? 0) + 1)
  publish()
}

export function emptyBasket(): void {
  items.clear()
  publish()
}

function publish(): void {
  sessionStorage.setItem('basket', JSON.stringify([...items]))
  for (const listener of listeners) listener(items)
}
