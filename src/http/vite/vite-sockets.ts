// Node's server tells every listener of every upgrade, so this file replaces its `emit` and `close`.
import { once } from 'node:events'
import { createServer, type IncomingMessage, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import type { Duplex } from 'node:stream'
import { Server as TlsServer } from 'node:tls'
import { pathOf } from '../call.ts'

const VITE_PROTOCOLS = ['vite-hmr', 'vite-ping']

/** Brings the HMR sockets from the app's servers to Vite, and leaves all other upgrades to the app. */
export class ViteSockets {
  /** Vite takes it for its server, and so opens no port of its own. */
  readonly relay: Server = createServer()
  /** Vite's own path for the socket, and those under which it may arrive too. */
  readonly #paths: readonly [string, ...string[]]
  readonly #onLastClose: () => void
  readonly #socketsByServer = new Map<Server, Set<Duplex>>()

  constructor(paths: readonly [string, ...string[]], onLastClose: () => void) {
    this.#paths = paths
    this.#onLastClose = onLastClose
  }

  /** Takes in the server that `req` came through. */
  attach(req: IncomingMessage): void {
    const server = serverOf(req)
    if (server === undefined || this.#socketsByServer.has(server)) return
    const sockets = new Set<Duplex>()
    this.#socketsByServer.set(server, sockets)
    this.#interceptUpgrades(server)

    // A server only closes once its sockets have, and a tab would keep this one open for good.
    const { close } = server
    server.close = (callback) => {
      for (const socket of sockets) socket.destroy()
      return close.call(server, callback)
    }
    server.once('close', () => {
      if (this.#detach(server) && this.#socketsByServer.size === 0) this.#onLastClose()
    })
  }

  /** Where a request comes through no server of Node's, the sockets need a port of their own. */
  async openOwnPort(req: IncomingMessage): Promise<number | undefined> {
    if (serverOf(req) !== undefined) return undefined
    await once(this.relay.listen(0, '127.0.0.1').unref(), 'listening')
    return (this.relay.address() as AddressInfo).port
  }

  detachAll(): void {
    if (this.relay.listening) this.relay.close()
    for (const server of this.#socketsByServer.keys()) this.#detach(server)
  }

  #detach(server: Server): boolean {
    const wasAttached = this.#socketsByServer.delete(server)
    if (wasAttached) server.off('upgrade', declineUnwanted)
    return wasAttached
  }

  /** A listener would not do: WebSocket libraries answer or destroy every upgrade that they are told of. */
  #interceptUpgrades(server: Server): void {
    const emit: (event: string, ...args: unknown[]) => boolean = server.emit.bind(server)
    this.#askForUpgrades(server)
    server.emit = (event: string, ...args: unknown[]) => {
      const isTaken =
        event === 'upgrade' && this.#take(server, ...(args as [IncomingMessage, Duplex, Buffer]))
      return isTaken || emit(event, ...args)
    }
  }

  /** Newer versions of Node ask for each request, and read a body that `declineUnwanted` could not put back. */
  #askForUpgrades(server: Server & { shouldUpgradeCallback?: (req: IncomingMessage) => boolean }): void {
    const appWants = server.shouldUpgradeCallback?.bind(server)
    server.on('upgrade', declineUnwanted)
    if (appWants === undefined) return
    server.shouldUpgradeCallback = (req) => isViteSocket(req) || (hasOwnListener(server) && appWants(req))
  }

  #take(server: Server, req: IncomingMessage, socket: Duplex, head: Buffer): boolean {
    const sockets = this.#socketsByServer.get(server)
    const path = pathOf(req.url ?? '')
    if (sockets === undefined || !isViteSocket(req) || !this.#paths.includes(path)) return false
    req.url = this.#paths[0] + req.url?.slice(path.length)
    sockets.add(socket)
    socket.on('close', () => sockets.delete(socket)).on('error', () => socket.destroy())
    if (!this.relay.emit('upgrade', req, socket, head)) socket.destroy()
    return true
  }
}

function serverOf(req: IncomingMessage): Server | undefined {
  return (req.socket as { server?: Server | null }).server ?? undefined
}

function isViteSocket({ headers }: IncomingMessage): boolean {
  return VITE_PROTOCOLS.includes(headers['sec-websocket-protocol'] ?? '')
}

function hasOwnListener(server: Server): boolean {
  return server.listeners('upgrade').some((listener) => listener !== declineUnwanted)
}

/**
 * Node only emits `upgrade` on a server that has a listener for it. Without this one, it would have ignored the wish
 * to upgrade (to `h2c`, say) and run the app's route, so the request is read again without that header.
 */
function declineUnwanted(this: Server, req: IncomingMessage, socket: Duplex, head: Buffer): void {
  if (hasOwnListener(this)) return
  // Each Pagewright on this server adds the listener. The first call leaves no header for the others.
  if (req.headers.upgrade === undefined) return
  delete req.headers.upgrade
  const headers = Object.entries(req.headers).map(([name, value]) => `${name}: ${value}\r\n`)
  const start = `${req.method} ${req.url} HTTP/${req.httpVersion}\r\n${headers.join('')}\r\n`
  socket.unshift(Buffer.concat([Buffer.from(start, 'latin1'), head]))
  this.emit(this instanceof TlsServer ? 'secureConnection' : 'connection', socket)
}
