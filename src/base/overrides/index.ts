export { ClassOverrides } from './class-overrides.ts'
export { FailsafeWrapper } from './failsafe-wrapper.ts'
export { type InternalAccess, withInternalAccess } from './with-internal-access.ts'
