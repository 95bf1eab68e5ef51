import { EventDispatcher, OrderError, StoppableEvent } from 'pagewright'
import { beforeEach, expect, it } from 'vitest'

class Ping extends StoppableEvent {
  heard = []
}
class LoudPing extends Ping {}

let events
beforeEach(() => {
  events = new EventDispatcher()
})
const listen = (id, options) => events.on(Ping, (event) => event.heard.push(id), { id, ...options })
const heard = (event = new Ping()) => events.dispatch(event).heard

it('calls listeners in the order in which they were added', () => {
  for (const id of ['a', 'b', 'c']) listen(id)
  expect(heard()).toEqual(['a', 'b', 'c'])
})

it('orders by before and after, also around listeners that come later or never', () => {
  listen('last', { after: ['middle', 'absent'] })
  listen('middle')
  listen('first', { before: 'middle' })
  expect(heard()).toEqual(['first', 'middle', 'last'])
})

it('refuses the listener that closes a cycle, and keeps the others', () => {
  listen('a', { after: 'b' })
  expect(() => listen('b', { after: 'a' })).toThrow(OrderError)
  expect(() => listen('b', { after: 'a' })).toThrow('a after b after a')
  expect(heard()).toEqual(['a'])
})

it('removes a listener by id, by function, or through what on() returned', () => {
  const listener = (event) => event.heard.push('function')
  listen('id')
  events.on(Ping, listener)
  listen('returned')()
  listen('kept')
  expect([events.off(Ping, 'id'), events.off(Ping, listener), events.off(Ping, 'id')]).toEqual([
    true,
    true,
    false,
  ])
  expect(heard()).toEqual(['kept'])
})

it('replaces a listener whose id is used again, in its place', () => {
  listen('a')
  listen('b')
  events.on(Ping, (event) => event.heard.push('new'), { id: 'a' })
  expect(heard()).toEqual(['new', 'b'])
})

it('stops at the listener that says so', () => {
  listen('a')
  events.on(Ping, (event) => event.stopPropagation())
  listen('b')
  expect(heard()).toEqual(['a'])
})

it('hands a subclass to the listeners of its parent, but not the other way round', () => {
  listen('parent')
  events.on(LoudPing, (event) => event.heard.push('child'))
  expect([heard(new LoudPing()), heard()]).toEqual([['parent', 'child'], ['parent']])
})

it('finishes a dispatch with the listeners that it began with', () => {
  events.on(Ping, () => events.off(Ping, 'b'))
  listen('b')
  expect([heard(), heard()]).toEqual([['b'], []])
})

it('names an asynchronous listener, whose changes would come too late', () => {
  events.on(Ping, async () => {}, { id: 'slow' })
  expect(() => heard()).toThrow('"slow" of Ping returned a promise')
})
