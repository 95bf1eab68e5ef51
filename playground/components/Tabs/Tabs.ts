function setUpTabs(container: Element): void {
  const tabs = [...container.querySelectorAll<HTMLElement>('[role="tab"]')]
  const panels = container.querySelectorAll('[role="tabpanel"]')

  function select(selected: number): void {
    tabs.forEach((tab, index) => {
      tab.ariaSelected = String(index === selected)
      tab.tabIndex = index === selected ? 0 : -1
      panels[index]?.toggleAttribute('hidden', index !== selected)
    })
    tabs[selected]?.focus()
  }

  tabs.forEach((tab, index) => {
    const targets: Record<string, number> = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }
    tab.addEventListener('click', () => select(index))
    tab.addEventListener('keydown', (event) => {
      const target = targets[event.key]
      if (target === undefined) return
      event.preventDefault()
      select((target + tabs.length) % tabs.length)
    })
  })
}

document.querySelectorAll('.tabs').forEach(setUpTabs)
