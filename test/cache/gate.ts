/** Holds a render still: it awaits `pass()`, and the test awaits `reached` and calls `open()`. */
export function createGate() {
  let open
  let reach
  const opened = new Promise((resolve) => {
    open = resolve
  })
  const reached = new Promise((resolve) => {
    reach = resolve
  })
  const pass = () => {
    reach()
    return opened
  }
  return { open, reached, pass }
}
