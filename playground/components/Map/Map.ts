function setUpMap(map: HTMLElement): void {
  const zooms = [1, 1.5, 2.25]
  const buttons = map.querySelectorAll('button')
  let level = 0

  for (const button of buttons) {
    button.addEventListener('click', () => {
      level += Number(button.dataset.step)
      map.style.setProperty('--zoom', String(zooms[level]))
      for (const each of buttons) each.disabled = zooms[level + Number(each.dataset.step)] === undefined
    })
  }
}

document.querySelectorAll<HTMLElement>('.map').forEach(setUpMap)
