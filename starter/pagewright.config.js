// The server and the "pagewright" command share these options.
const root = import.meta.dirname

export const database = { url: process.env.DATABASE_URL ?? `sqlite:${root}/site.sqlite` }
export const pagewright = { root, bundle: true }
export const site = { root }
