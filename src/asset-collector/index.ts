export * from './asset.ts'
export { AssetCollector } from './asset-collector.ts'
export { checkRoomFor } from './asset-limit.ts'
export type { CollectorState, MediaInformation } from './collector-state.ts'
