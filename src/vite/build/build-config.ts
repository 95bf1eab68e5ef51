import type { ResolvedConfig, UserConfig } from 'vite'
import type { ClassicScriptOptions } from '../../pipeline/index.ts'
import { choosesCssTool } from '../styles/adapt-stylesheets.ts'
import { builtUrlConfig } from './built-urls.ts'

/** What a build needs beyond the user's config. Whatever the user has set stays. */
export function buildDefaults(user: UserConfig): UserConfig {
  return {
    ...builtUrlConfig(user),
    // Vite's minifiers change what some CSS means. adapt-stylesheets.ts takes their place.
    build: { manifest: user.build?.manifest || true, ...(!choosesCssTool(user) && { cssMinify: false }) },
    // Old CSS such as `*zoom: 1` must not fail a build, also for those who choose lightningcss.
    css: { lightningcss: { errorRecovery: user.css?.lightningcss?.errorRecovery ?? true } },
  }
}

/** The `base` that the built files depend on, or null when they work below any prefix. */
export function fixedBaseOf(user: UserConfig, { base }: ResolvedConfig): string | null {
  const isRelative = base === '' || base.startsWith('.')
  const isDefault = base === '/' && user.base === undefined
  return isRelative || isDefault ? null : base.replace(/\/?$/, '/')
}

/** Vite's `define`, as code by name. A classic script has no `import.meta`. */
export function classicDefines({ define = {} }: Pick<ResolvedConfig, 'define'>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(define)
      .filter(([name]) => !name.startsWith('import.meta'))
      .map(([name, value]) => [name, typeof value === 'string' ? value : String(JSON.stringify(value))]),
  )
}

/** Vite's settings for modules, as they apply to the scripts that bypass its bundler. */
export function classicScriptOptions(config: ResolvedConfig): ClassicScriptOptions {
  const nodeEnv = JSON.stringify(process.env.NODE_ENV || config.mode)
  return {
    target: config.build.target || 'esnext',
    define: { 'process.env.NODE_ENV': nodeEnv, ...classicDefines(config) },
    minify: config.build.minify !== false,
  }
}
