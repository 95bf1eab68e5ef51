import type { AnyNode, Class, Function as FunctionNode, Program } from 'acorn'
import { childrenOf, namesIn } from './declared-names.ts'

/** What a script does with names that it does not declare. `window.a` counts as `a`. */
export interface NameUses {
  /** The globals that it uses without first asking whether they exist. */
  readonly needs: ReadonlySet<string>
  /** Those among them that it uses while it loads, as opposed to in a listener or a function for later. */
  readonly needsAtOnce: ReadonlySet<string>
  /** The globals whose existence it asks for, as in `typeof define`. */
  readonly asksFor: ReadonlySet<string>
  /** The globals and properties that it assigns. Any object counts, since a wrapper may call the window anything. */
  readonly assigns: ReadonlySet<string>
  /** Whether loading it reaches out to the page: it uses the document, calls the browser or sets a global. */
  readonly actsOnPage: boolean
}

/** The program or a function. Blocks are not told apart, which at worst hides a use of a global. */
interface Scope {
  readonly parent: Scope | undefined
  readonly names: Set<string>
  readonly uses: Use[]
  /** The functions that it calls, or their names. */
  readonly calls: (string | AnyNode)[]
}

interface Use {
  /** `window` in `window.a.b`. */
  readonly root: string
  /** `a` in `window.a.b`, and in `a.b`. */
  readonly name: string
  readonly how: 'tests' | 'assigns' | 'calls' | 'reads' | 'hands on'
}

const WINDOW = new Set(['window', 'self', 'globalThis'])
const PAGE = new Set(['document', 'customElements', ...WINDOW])
/** Calling these changes nothing on a page. `define` is AMD's, and is not there. */
const LANGUAGE =
  /^(?:Object|Array|String|Number|Boolean|Symbol|BigInt|Math|JSON|Date|RegExp|Reflect|Function|Error|Intl|console|parseInt|parseFloat|isNaN|isFinite|(?:en|de)codeURI(?:Component)?|define|queueMicrotask)$/

/** These call the function that they are given before any other script runs. */
const CALLS_BACK = /^(?:forEach|map|queueMicrotask)$/

export function findNameUses(program: Program): NameUses {
  const walk = new Walk(program)
  const usesIn = (scopes: Iterable<Scope>): Use[] =>
    [...scopes].flatMap((scope) => scope.uses.filter(({ root }) => !isDeclared(root, scope)))
  const [all, atOnce] = [usesIn(walk.scopes.values()), usesIn(walk.runAtOnce())]
  const optional = new Set(
    all.filter(({ how }) => how === 'tests' || how === 'assigns').map(({ name }) => name),
  )
  const needed = (uses: Use[]): Set<string> =>
    new Set(uses.map(({ name }) => name).filter((name) => !optional.has(name)))
  return {
    needs: needed(all),
    needsAtOnce: needed(atOnce),
    asksFor: new Set(all.filter(({ how }) => how === 'tests').map(({ name }) => name)),
    assigns: walk.assigned,
    actsOnPage: atOnce.some(acts),
  }
}

function acts({ name, how }: Use): boolean {
  if (how === 'calls') return !LANGUAGE.test(name)
  return (
    how === 'assigns' || (how === 'reads' && PAGE.has(name)) || (how === 'hands on' && name === 'document')
  )
}

function isDeclared(name: string, scope: Scope | undefined): boolean {
  return scope !== undefined && (scope.names.has(name) || isDeclared(name, scope.parent))
}

export function isFunction(node: AnyNode | null | undefined): node is AnyNode & FunctionNode {
  return node?.type.includes('Function') === true
}

class Walk {
  readonly scopes = new Map<AnyNode, Scope>()
  readonly assigned = new Set<string>()
  readonly #functions = new Map<string, AnyNode[]>()
  readonly #top: Scope

  constructor(program: Program) {
    this.#top = this.#open(program, undefined)
    for (const statement of program.body) this.#visit(statement, this.#top)
  }

  /** The program and all that it calls. A call counts for every function or method of that name. */
  runAtOnce(): Set<Scope> {
    const reached = new Set([this.#top])
    for (const { calls } of reached) {
      const called = calls.flatMap((call) =>
        typeof call === 'string' ? (this.#functions.get(call) ?? []) : call,
      )
      for (const node of called) reached.add(this.scopes.get(node) ?? this.#top)
    }
    return reached
  }

  #open(node: AnyNode, parent: Scope | undefined): Scope {
    const scope: Scope = { parent, names: new Set(), uses: [], calls: [] }
    this.scopes.set(node, scope)
    return scope
  }

  #visit(node: AnyNode | null | undefined, scope: Scope, how: Use['how'] = 'reads'): void {
    if (!node) return
    if (isFunction(node)) {
      const inner = this.#open(node, scope)
      if (node.id) (node.type === 'FunctionDeclaration' ? scope : inner).names.add(node.id.name)
      this.#name(node.id, node)
      for (const name of node.params.flatMap(namesIn)) inner.names.add(name)
      this.#visit(node.body, inner)
    } else if (node.type === 'Identifier') {
      scope.uses.push({ root: node.name, name: node.name, how })
      if (how === 'assigns') this.assigned.add(node.name)
    } else {
      for (const [child, use] of this.#partsOf(node, scope, how)) this.#visit(child, scope, use)
    }
  }

  /** Notes what a node declares or calls, and gives the children that hold uses. */
  #partsOf(node: AnyNode, scope: Scope, how: Use['how']): Part[] {
    switch (node.type) {
      case 'MemberExpression': {
        const name = keyOf(node.property, node.computed)
        if (name !== undefined && how === 'assigns') this.assigned.add(name)
        if (name !== undefined && node.object.type === 'Identifier' && WINDOW.has(node.object.name)) {
          scope.uses.push({
            root: node.object.name,
            name,
            how: how === 'reads' && node.optional ? 'tests' : how,
          })
          return []
        }
        // Neither a new element nor a private mark shows on the page.
        const isUnseen =
          how === 'assigns'
            ? name?.startsWith('_')
            : name?.startsWith('create') && keyOf(node.object, false) === 'document'
        if (isUnseen) return [[node.object, 'tests']]
        // Writing to a part of a global changes the page as a call may.
        const ofObject = how === 'calls' || how === 'assigns' ? 'calls' : 'reads'
        return [
          [node.object, node.optional ? 'tests' : ofObject],
          [node.computed ? node.property : undefined],
        ]
      }
      case 'CallExpression':
      case 'NewExpression': {
        const { callee } = node
        const isMethod = callee.type === 'MemberExpression'
        const target = isMethod && isFunction(callee.object) ? callee.object : callee
        const name = isMethod ? keyOf(callee.property, callee.computed) : keyOf(callee, false)
        // A wrapper such as UMD's calls the function that it is given.
        if (isFunction(target)) scope.calls.push(target, ...node.arguments.filter(isFunction))
        else if (name !== undefined) scope.calls.push(name)
        if (CALLS_BACK.test(name ?? ''))
          scope.calls.push(...node.arguments.map((given) => keyOf(given, false) ?? given))
        const given = node.arguments.map(
          (argument): Part => [argument, isFunction(target) ? 'reads' : 'hands on'],
        )
        return [[callee, node.type === 'CallExpression' ? 'calls' : 'reads'], ...given]
      }
      case 'VariableDeclarator':
        for (const name of namesIn(node.id)) scope.names.add(name)
        this.#name(node.id, node.init)
        return [[node.init]]
      case 'AssignmentExpression':
        this.#name(node.left.type === 'MemberExpression' ? node.left.property : node.left, node.right)
        return [[node.left, 'assigns'], [node.right]]
      case 'Property':
      case 'MethodDefinition':
      case 'PropertyDefinition':
        this.#name(node.key, node.value)
        return [[node.computed ? node.key : undefined], [node.value]]
      case 'ClassDeclaration':
      case 'ClassExpression':
        if (node.id) scope.names.add(node.id.name)
        this.#name(node.id, node)
        return [[node.superClass], [node.body]]
      case 'CatchClause':
        for (const name of namesIn(node.param ?? null)) scope.names.add(name)
        return [[node.body]]
      case 'ImportDeclaration':
        for (const { local } of node.specifiers) scope.names.add(local.name)
        return []
      case 'ExportNamedDeclaration':
        return [[node.declaration]]
      case 'UnaryExpression':
        return [[node.argument, node.operator === 'typeof' ? 'tests' : askingFor(node.argument)]]
      case 'LogicalExpression':
        return [
          [node.left, askingFor(node.left)],
          [node.right, how],
        ]
      case 'IfStatement':
      case 'ConditionalExpression':
        return [[node.test, askingFor(node.test)], [node.consequent], [node.alternate]]
      default:
        return childrenOf(node).map((child) => [child])
    }
  }

  #name(key: AnyNode | null | undefined, value: AnyNode | null | undefined): void {
    const name = key ? keyOf(key, false) : undefined
    const called =
      value?.type === 'ClassDeclaration' || value?.type === 'ClassExpression' ? constructorOf(value) : value
    if (name === undefined || !isFunction(called)) return
    const known = this.#functions.get(name)
    if (known) known.push(called)
    else this.#functions.set(name, [called])
  }
}

function constructorOf({ body }: Class): AnyNode | undefined {
  return body.body.flatMap((member) =>
    member.type === 'MethodDefinition' && member.kind === 'constructor' ? member.value : [],
  )[0]
}

type Part = [node: AnyNode | null | undefined, how?: Use['how']]

/** `if (window.a)` asks whether it exists, where `if (a)` throws if it does not. */
function askingFor(condition: AnyNode): Use['how'] {
  return condition.type === 'Identifier' ? 'reads' : 'tests'
}

function keyOf(key: AnyNode, isComputed: boolean): string | undefined {
  if (key.type === 'Literal') return String(key.value)
  return key.type === 'Identifier' && !isComputed ? key.name : undefined
}
