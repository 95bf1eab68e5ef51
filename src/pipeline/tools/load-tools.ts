import { createRequire } from 'node:module'

// Each of these takes longer to load than all of Pagewright, and an app that is built by Vite needs few of them.
const require = createRequire(import.meta.url)

/** @internal */
export const loadAcorn = (): typeof import('acorn') => require('acorn')
export const loadBrowserslist = (): typeof import('browserslist') => require('browserslist')
export const loadEnhancedResolve = (): typeof import('enhanced-resolve') => require('enhanced-resolve')
export const loadEsbuild = (): typeof import('esbuild') => require('esbuild')
export const loadLexer = (): typeof import('es-module-lexer') => require('es-module-lexer')
export const loadLightningcss = (): typeof import('lightningcss') => require('lightningcss')
export const loadParse5 = (): typeof import('parse5') => require('parse5')
/** @internal Its types are not installed with the package. */
export const loadPicomatch = (): typeof import('picomatch') => require('picomatch')
/** @internal Its types are not installed with the package. */
export const loadMimeTypes = (): typeof import('mime-types') => require('mime-types')
/** @internal Its types are not installed with the package. */
export const loadNegotiator = (): typeof import('negotiator') => require('negotiator')
/** @internal Its types are not installed with the package. */
export const loadSend = (): typeof import('send') => require('send')
/** @internal Its types are not installed with the package. */
export const loadFresh = (): typeof import('fresh') => require('fresh')
/** @internal */
export const loadTinyglobby = (): typeof import('tinyglobby') => require('tinyglobby')
