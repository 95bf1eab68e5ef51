import { AssetCollector, LimitError, UsageError } from 'pagewright'
import { describe, expect, it } from 'vitest'

describe.each(['JavaScript', 'InlineJavaScript', 'StyleSheet', 'InlineStyleSheet'])('%s', (type) => {
  const create = () => {
    const collector = new AssetCollector()
    const call = (name) => collector[name].bind(collector)
    return {
      add: call(`add${type}`),
      remove: call(`remove${type}`),
      has: call(`has${type}`),
      get: call(`get${type}s`),
    }
  }

  it('keeps the first position and takes the last source', () => {
    const { add, get } = create()
    add('10', 'old')
    add('2', 'other')
    add('10', 'new')
    expect([...get()].map(([identifier, { source }]) => `${identifier}=${source}`)).toEqual([
      '10=new',
      '2=other',
    ])
  })

  it('merges attributes and options, where only what is given overwrites', () => {
    const { add, get } = create()
    add('a', 'x', { id: 'one', class: 'kept' }, { priority: true, consent: 'ads' })
    add('a', 'x', { ID: 'two' }, { priority: undefined })
    expect(get().get('a')).toMatchObject({
      attributes: { id: 'two', class: 'kept' },
      options: { priority: true, consent: 'ads' },
    })
  })

  it('filters by priority', () => {
    const { add, get } = create()
    add('early', 'x', {}, { priority: true })
    add('late', 'x')
    expect([[...get(true).keys()], [...get(false).keys()]]).toEqual([['early'], ['late']])
  })

  it('has an asset until it is removed', () => {
    const { add, remove, has } = create()
    add('a', 'x')
    expect(has('a')).toBe(true)
    remove('a')
    expect(has('a')).toBe(false)
  })

  it.each(['a b', 'x="y"', '>', '', 'on/load'])('refuses the attribute name %j', (name) => {
    expect(() => create().add('a', 'x', { [name]: 1 })).toThrow('not a valid attribute name')
  })

  it('refuses values of the wrong type', () => {
    const { add } = create()
    expect(() => add('a', undefined)).toThrow(UsageError)
    expect(() => add(undefined, 'x')).toThrow('identifier must be a string')
    expect(() => add('a', 'x', 'defer')).toThrow('must be objects')
    expect(() => add('a', 'x', { data: {} })).toThrow('attribute "data" must be')
    expect(() => add('a', 'x', {}, { after: [1] })).toThrow('"after" must be')
  })

  it('takes 10,000 assets and refuses the next', () => {
    const { add } = create()
    for (let index = 0; index < 10_000; index++) add(`a${index}`, 'x')
    add('a0', 'again')
    expect(() => add('last', 'x')).toThrow(LimitError)
  })
})

it('merges what is known about a media file', () => {
  const collector = new AssetCollector()
    .addMedia('a.jpg', { width: 1, alt: 'A' })
    .addMedia('a.jpg', { width: 2 })
  expect([...collector.getMedia()]).toEqual([['a.jpg', { width: 2, alt: 'A' }]])
  expect(collector.removeMedia('a.jpg').hasMedia('a.jpg')).toBe(false)
})

it('loads a module from the source that the import map has for it', () => {
  const collector = new AssetCollector().addImportMapEntry('cart', 'cart.ts').addJavaScriptModule('cart')
  expect(collector.getJavaScriptModules().get('cart').source).toBe('cart.ts')
  expect(collector.removeJavaScriptModule('cart').hasJavaScriptModule('cart')).toBe(false)
})

describe('state', () => {
  const filled = () =>
    new AssetCollector()
      .addJavaScript('10', 'a.js', { defer: true, id: undefined }, { after: '2' })
      .addJavaScript('2', 'b.js')
      .addInlineStyleSheet('__proto__', 'a{}')
      .addJavaScriptModule('cart', 'cart.ts')
      .addMedia('a.jpg', { width: 1 })
  const saved = () => JSON.parse(JSON.stringify(filled().getState()))

  it('comes back from JSON as it was, in place of what was there', () => {
    const restored = new AssetCollector().addStyleSheet('gone', 'x.css').updateState(saved())
    expect(restored.getState()).toEqual(filled().getState())
    expect([...restored.getJavaScripts().keys()]).toEqual(['10', '2', 'cart'])
  })

  it('merges like the calls that made it', () => {
    const merged = new AssetCollector()
      .addJavaScript('10', 'old.js', { id: 'x', class: 'kept' })
      .mergeState(saved())
    expect(merged.getJavaScripts().get('10').attributes).toEqual({ id: null, class: 'kept', defer: true })
  })

  it.each([null, {}, { ...saved(), version: 2 }, { ...saved(), assets: [{ type: 'javaScript' }] }])(
    'stays as it is when given the bad state %#',
    (state) => {
      const collector = filled()
      expect(() => collector.updateState(state)).toThrow(UsageError)
      expect(collector.getState()).toEqual(filled().getState())
    },
  )
})
