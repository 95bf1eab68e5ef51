import { expect, it } from 'vitest'
import { ContextValue } from '../../src/events/index.ts'

it('keeps the values of several owners apart, across awaits', async () => {
  const [a, b] = [new ContextValue(), new ContextValue()]
  const read = () => Promise.resolve().then(() => [a.get(), b.get()])
  const seen = await a.run(1, async () => [await b.run(2, () => a.run(3, read)), await read()])
  expect([...seen, await read()]).toEqual([
    [3, 2],
    [1, undefined],
    [undefined, undefined],
  ])
})
