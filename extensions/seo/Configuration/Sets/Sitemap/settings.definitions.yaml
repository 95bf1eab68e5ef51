settings:
  seo.sitemap.pages.excludedDoktypes:
    label: Page types that are not listed
    type: string
    default: "3, 4, 6, 7, 199, 254"
  seo.sitemap.pages.excludePagesRecursive:
    label: Pages that are not listed, with all below them
    type: string
    default: ""
  seo.sitemap.pages.additionalWhere:
    label: SQL that a listed page must meet
    type: string
    default: "{#no_index} = 0 AND {#canonical_link} = ''"
  seo.sitemap.view.templateRootPath:
    label: Folder of your own templates
    type: string
    default: EXT:seo/Resources/Private/Templates/
  seo.sitemap.view.partialRootPath:
    label: Folder of your own partials
    type: string
    default: ""
  seo.sitemap.view.layoutRootPath:
    label: Folder of your own layouts
    type: string
    default: ""
