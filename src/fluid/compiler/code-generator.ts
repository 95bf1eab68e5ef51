export type CompileHook = (...parameters: never[]) => void
