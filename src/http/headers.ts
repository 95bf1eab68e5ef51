import type { Reply } from './call.ts'

/** A header's values as one text, which is empty if there are none. */
export function headerText(reply: Reply, name: string): string {
  return String(reply.getHeader(name) ?? '')
}

export function headerValues(reply: Reply, name: string): string[] {
  return [reply.getHeader(name) ?? []].flat().map(String)
}

/** The names in `Vary`, in lower case. */
export function varyOf(reply: Reply): string[] {
  return (
    headerText(reply, 'vary')
      .toLowerCase()
      .match(/[^\s,]+/g) ?? []
  )
}

export function addVary(reply: Reply, name: string): void {
  if (varyOf(reply).some((known) => known === '*' || known === name.toLowerCase())) return
  reply.setHeader('Vary', [...headerValues(reply, 'vary'), name].join(', '))
}
