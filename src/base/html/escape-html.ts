const SPECIAL = /[&<>"']/g

/** Makes text safe between tags and inside a quoted attribute. */
export function escapeHtml(text: string): string {
  let escaped = ''
  let copied = 0
  // Jumping from match to match beats a loop over the characters, which is slow on strings of mixed representations.
  SPECIAL.lastIndex = 0
  while (SPECIAL.test(text)) {
    const index = SPECIAL.lastIndex - 1
    escaped += text.slice(copied, index) + entityFor(text.charCodeAt(index))
    copied = index + 1
  }
  return copied === 0 ? text : escaped + text.slice(copied)
}

function entityFor(code: number): string {
  switch (code) {
    case 34:
      return '&quot;'
    case 38:
      return '&amp;'
    case 39:
      return '&#039;'
    case 60:
      return '&lt;'
    default:
      return '&gt;'
  }
}
