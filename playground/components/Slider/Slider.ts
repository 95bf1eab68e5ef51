function setUpSlider(slider: Element): void {
  const track = slider.querySelector('ol')
  if (!track) return

  for (const button of slider.querySelectorAll('button')) {
    const direction = Number(button.dataset.direction)
    const disableAtEnd = (): void => {
      const room = direction < 0 ? track.scrollLeft : track.scrollWidth - track.clientWidth - track.scrollLeft
      button.disabled = room < 1
    }
    button.addEventListener('click', () => {
      track.scrollBy({ left: direction * (track.firstElementChild?.clientWidth ?? 0) })
    })
    track.addEventListener('scroll', disableAtEnd)
    new ResizeObserver(disableAtEnd).observe(track)
  }
}

document.querySelectorAll('.slider').forEach(setUpSlider)
