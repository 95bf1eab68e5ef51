// A custom element, because this script runs once however often the notes are swapped in.
customElements.define(
  'owner-notes',
  class extends HTMLElement {
    connectedCallback(): void {
      for (const button of this.querySelectorAll('button')) {
        button.onclick = () => {
          button.ariaPressed = String(button.ariaPressed !== 'true')
        }
      }
    }
  },
)
