/** Where Pagewright reports what it does not throw. `console`, pino and winston all fit. */
export interface Logger {
  warn(message: string): void
  error(message: string): void
}
