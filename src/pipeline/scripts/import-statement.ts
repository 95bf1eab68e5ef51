/** One name that crosses between modules. `imported` is `*` for the whole namespace; names may be quoted. */
export interface Binding {
  readonly imported: string
  /** The local name of an import, or the exported name of a re-export. */
  readonly as: string
}

/** An `import … from` or `export … from`. A plain `export *` has the one binding `*` as `*`. */
export interface ImportStatement {
  readonly keyword: 'import' | 'export'
  readonly bindings: readonly Binding[]
}

const NAME = String.raw`"(?:[^"\\]|\\.)*"|[^\s,{}]+`
const BINDING = new RegExp(String.raw`(${NAME})(?:\s+as\s+(${NAME}))?|[{}]`, 'g')

/** Reads the text before the specifier, in the layout that esbuild writes. */
export function parseImportStatement(head: string): ImportStatement {
  const keyword = head.startsWith('export') ? 'export' : 'import'
  const clause = head.slice(keyword.length).replace(/\/\*[\s\S]*?\*\/|\/\/.*|\bfrom\s*$/g, '')
  const bindings: Binding[] = []
  let isInBraces = false
  for (const [token, name, alias] of clause.matchAll(BINDING)) {
    if (name === undefined) isInBraces = token === '{'
    else bindings.push({ imported: isInBraces || name === '*' ? name : 'default', as: alias ?? name })
  }
  return { keyword, bindings }
}

/** Declarations that take the statement's bindings from the object in the variable `namespace`. */
export function bindFromObject({ keyword, bindings }: ImportStatement, namespace: string): string {
  const declarations = bindings.map(({ imported, as }, index) => {
    const key = imported.startsWith('"') ? `[${imported}]` : `.${imported}`
    const value = imported === '*' ? namespace : namespace + key
    if (keyword === 'import') return `const ${as} = ${value};`
    const local = `${namespace}_${index}`
    return `const ${local} = ${value}; export { ${local} as ${as} };`
  })
  return declarations.join(' ')
}
