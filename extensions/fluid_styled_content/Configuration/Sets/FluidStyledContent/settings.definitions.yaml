# Configuration/TypoScript/constants.typoscript has the same defaults, for sites without sets.
settings:
  styles.templates.templateRootPath:
    label: Folder whose templates replace ours by name
    type: string
    default: ""
  styles.templates.partialRootPath:
    label: Folder whose partials replace ours by name
    type: string
    default: ""
  styles.templates.layoutRootPath:
    label: Folder whose layouts replace ours by name
    type: string
    default: ""
  styles.content.defaultHeaderType:
    label: Level of a heading for which the editor chose none
    type: int
    default: 2
  styles.content.shortcut.tables:
    label: Tables whose records a shortcut may show
    type: string
    default: "tt_content"
  styles.content.allowTags:
    label: Tags that rich text may have, of those that the sanitiser lets through
    type: string
    default: "*"
  styles.content.links.extTarget:
    label: Target of external links in rich text
    type: string
    default: "_blank"
  styles.content.links.keep:
    label: What a bare address shows beside its host (scheme, path, query)
    type: string
    default: "path"
  styles.content.image.lazyLoading:
    label: The loading attribute of images
    type: string
    default: "lazy"
  styles.content.image.imageDecoding:
    label: The decoding attribute of images
    type: string
    default: ""
  styles.content.textmedia.maxW:
    label: Width of a gallery
    type: int
    default: 600
  styles.content.textmedia.maxWInText:
    label: Width of a gallery in or beside text
    type: int
    default: 300
  styles.content.textmedia.columnSpacing:
    label: Pixels between columns
    type: int
    default: 10
  styles.content.textmedia.rowSpacing:
    label: Pixels between rows
    type: int
    default: 10
  styles.content.textmedia.textMargin:
    label: Pixels between a gallery and its text
    type: int
    default: 10
  styles.content.textmedia.borderColor:
    label: Colour of an image border
    type: color
    default: "#000000"
  styles.content.textmedia.borderWidth:
    label: Width of an image border
    type: int
    default: 2
  styles.content.textmedia.borderPadding:
    label: Pixels between an image and its border
    type: int
    default: 0
  styles.content.textmedia.linkWrap.width:
    label: Width of an enlarged image
    type: string
    default: "800m"
  styles.content.textmedia.linkWrap.height:
    label: Height of an enlarged image
    type: string
    default: "600m"
  styles.content.textmedia.linkWrap.newWindow:
    label: Each enlarged image opens a window of its own
    type: bool
    default: false
  styles.content.textmedia.linkWrap.lightboxEnabled:
    label: Link to the enlarged image, for a lightbox script of yours
    type: bool
    default: false
  styles.content.textmedia.linkWrap.lightboxCssClass:
    label: Class of a lightbox link
    type: string
    default: "lightbox"
  styles.content.textmedia.linkWrap.lightboxRelAttribute:
    label: The rel attribute of a lightbox link
    type: string
    default: "lightbox[{field:uid}]"
