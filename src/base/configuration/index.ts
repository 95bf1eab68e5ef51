export { splitExtensionPath } from './extension-path.ts'
export { loadPeer, resolvePackage } from './load-peer.ts'
export * from './option-rules.ts'
export * from './project-options.ts'
