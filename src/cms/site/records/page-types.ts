/** The values of `pages.doktype` that mean something to the site. */
export const PAGE_TYPE = { external: 3, shortcut: 4, mountPoint: 7, spacer: 199, folder: 254 } as const
