import type { Work } from '../../../base/waiting/index.ts'
import { toInt, toText } from '../../../languages/php/index.ts'
import { childrenOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { Config, SiteLanguage, SiteRequest } from '../contract/index.ts'
import { isOn } from '../properties.ts'
import { currentQuery, loginLink, pageTarget, type RestrictedLinks } from '../routing/index.ts'
import type { MenuEntry, MenuLink } from './menu-item.ts'

/** Reads `showAccessRestrictedPages`. */
export function restrictedLinksOf(conf: Config): RestrictedLinks | undefined {
  if (!isOn(conf, 'showAccessRestrictedPages')) return undefined
  const more = childrenOf(conf, 'showAccessRestrictedPages')
  const page = toText(conf.showAccessRestrictedPages)
  return { page, addParams: toText(more.addParams), ATagParams: toText(more.ATagParams) }
}

/** `menu` has the properties of the HMENU or the processor. */
export function* menuLink(
  request: SiteRequest,
  entry: MenuEntry,
  menu: Config,
  restricted: RestrictedLinks | undefined,
): Work<MenuLink> {
  const link = {
    uid: toInt(entry.page.uid),
    language: entry.language ?? protectedLanguage(request, entry, menu),
    mounts: entry.mounts?.length ? entry.mounts : undefined,
    section: entry.section,
    parameters: entry.language ? new URLSearchParams(currentQuery(request, menu)).toString() : '',
    linkAccessRestrictedPages: restricted !== undefined,
  }
  const target = restricted && (yield* pageTarget(request, link.uid, link))
  const login = target && loginLink(restricted, target)
  return login ? { ...login, language: link.language, ATagParams: restricted.ATagParams } : link
}

function protectedLanguage(
  request: SiteRequest,
  { page }: MenuEntry,
  menu: Config,
): SiteLanguage | undefined {
  const isProtected = valueOf(menu, 'protectLvar') === 'all' && page._LOCALIZED_UID === undefined
  return isProtected ? request.site.languages[0] : undefined
}
