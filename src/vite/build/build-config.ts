import type { ResolvedConfig, UserConfig } from 'vite'
import type { ClassicScriptOptions } from '../../pipeline/index.ts'
import { builtUrlConfig } from './built-urls.ts'

/** What a build needs beyond the user's config. Whatever the user has set stays. */
export function buildDefaults(user: UserConfig): UserConfig {
  return {
    ...builtUrlConfig(user),
    build: { manifest: user.build?.manifest || true },
    // Old CSS such as `*zoom: 1` must not fail a build, since it is served without Vite.
    css: { lightningcss: { errorRecovery: user.css?.lightningcss?.errorRecovery ?? true } },
  }
}

/** The `base` that the built files depend on, or null when they work below any prefix. */
export function fixedBaseOf(user: UserConfig, { base }: ResolvedConfig): string | null {
  const isRelative = base === '' || base.startsWith('.')
  const isDefault = base === '/' && user.base === undefined
  return isRelative || isDefault ? null : base.replace(/\/?$/, '/')
}

/** Vite's settings for modules, as they apply to the scripts that bypass its bundler. */
export function classicScriptOptions(config: ResolvedConfig): ClassicScriptOptions {
  const define = Object.entries(config.define ?? {})
    .filter(([name]) => !name.startsWith('import.meta'))
    .map(([name, value]) => [name, typeof value === 'string' ? value : String(JSON.stringify(value))])
  const nodeEnv = JSON.stringify(process.env.NODE_ENV || config.mode)
  return {
    target: config.build.target || 'esnext',
    define: { 'process.env.NODE_ENV': nodeEnv, ...Object.fromEntries(define) },
    minify: config.build.minify !== false,
  }
}
