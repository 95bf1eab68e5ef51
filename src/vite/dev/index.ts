export { type DevServer, startDevServer } from './dev-server.ts'
