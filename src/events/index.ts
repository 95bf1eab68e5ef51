export { ContextValue } from './context-value.ts'
export * from './event-dispatcher.ts'
export { orderByDependencies } from './order-by-dependencies.ts'
export { StoppableEvent } from './stoppable-event.ts'
