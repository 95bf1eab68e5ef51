import type { CodePart, ModuleAddress } from './script-module.ts'

/** What the free variable `require` is renamed to. */
export const REQUIRE = '__pagewrightRequire'

const REQUIRE_CALL = new RegExp(
  String.raw`\b${REQUIRE}\(\s*(?:/\*[^]*?\*/\s*)*(["'\x60])((?:(?!\$\{)[^"'\x60])+)\1\s*\)`,
  'g',
)

/** The specifiers of the `require` calls in code from `transpileCommonJs`. */
export function requiredBy(code: string): Set<string> {
  return new Set(Array.from(code.matchAll(REQUIRE_CALL), (call) => call[2] ?? ''))
}

/** The line that opens a loader, before the file's own code. */
export const LOADER_START = 'function __pagewrightRun(module, exports) {'

/**
 * What closes a loader. It uses only `var` and function declarations, which are ready before the module has run,
 * as a require cycle needs. A specifier without a module gives an empty object.
 */
export function loaderEnd(required: ReadonlyMap<string, ModuleAddress | undefined>): CodePart[] {
  const imports: CodePart[] = []
  const cases: string[] = []
  for (const [specifier, module] of required) {
    const name = `__pagewrightRequired${cases.length}`
    if (module) imports.push(`import * as ${name} from `, { module }, ';\n')
    cases.push(
      `    case ${JSON.stringify(specifier)}: return ${module ? requiredValue(module, name) : '{}'};\n`,
    )
  }
  return [
    '\n}\n',
    ...imports,
    `function ${REQUIRE}(id) {
  switch (id) {
${cases.join('')}  }
  throw Object.assign(new Error("Cannot find module '" + id + "'"), { code: "MODULE_NOT_FOUND" });
}
var __pagewrightModule;
export default function () {
  if (!__pagewrightModule) {
    var module = __pagewrightModule = { exports: {} };
    try {
      __pagewrightRun.call(module.exports, module, module.exports);
    } catch (error) {
      __pagewrightModule = void 0;
      throw error;
    }
  }
  return __pagewrightModule.exports;
}
`,
  ]
}

/** A module whose default export stands in for the namespace, since the names are only known at run time. */
export function facadeOf(loader: ModuleAddress): CodePart[] {
  return [
    'import load from ',
    { module: loader },
    `;
const value = load(), object = Object(value);
const main = object.__esModule && "default" in object ? object.default : value;
export default Object.setPrototypeOf(Object.assign({}, object, { default: main }), object);
`,
  ]
}

function requiredValue({ role }: ModuleAddress, namespace: string): string {
  if (role === 'loader') return `${namespace}.default()`
  return role === 'script' ? `Object.assign({ __esModule: true }, ${namespace})` : `${namespace}.default`
}
