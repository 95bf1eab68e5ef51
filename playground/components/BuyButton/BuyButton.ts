import { addToBasket, watchBasket } from '../basket-store.ts'

for (const button of document.querySelectorAll<HTMLElement>('.buy-button')) {
  const name = button.dataset.product ?? ''
  button.addEventListener('click', () => addToBasket(name))
  watchBasket((items) => {
    if (items.has(name)) button.dataset.quantity = String(items.get(name))
    else delete button.dataset.quantity
  })
}
