/** `nl2br`: puts `<br />` before each line break. */
export function nl2br(text: string): string {
  return text.replace(/\r\n|\n\r|\n|\r/g, '<br />$&')
}
