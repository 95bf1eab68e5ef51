import { emptyBasket, watchBasket } from '../basket-store.ts'

watchBasket((items) => {
  const total = [...items.values()].reduce((sum, quantity) => sum + quantity, 0)
  const lines = [...items].map(([name, quantity]) => {
    return Object.assign(document.createElement('li'), { textContent: `${quantity} × ${name}` })
  })
  document.querySelector('.basket-count')?.replaceChildren(String(total))
  document.querySelector('.basket ul')?.replaceChildren(...lines)
})

document.querySelector('.basket button')?.addEventListener('click', emptyBasket)
