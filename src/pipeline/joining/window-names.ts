/** Of the window's more than a thousand names, those that are plain words, which a script may well choose too. */
const WINDOW_NAMES = new Set(
  `alert blur caches close closed confirm console crypto event external fetch find focus frames history innerHeight
  innerWidth length localStorage menubar name navigation navigator open opener origin outerHeight outerWidth parent
  performance print prompt scheduler screen screenX screenY scroll scrollbars scrollBy scrollTo scrollX scrollY self
  sessionStorage status statusbar stop toolbar viewport
  Animation Attr Audio Cache Clipboard Comment Credential Document Element Event File Gamepad Headers Highlight History
  Image Iterator Keyboard Location Lock Map Navigation Navigator Node Notification Observable Option Performance
  Permissions Plugin Presentation Profiler Range Report Request Response Scheduler Screen Selection Sensor Set Storage
  Subscriber Text Touch Translator Viewport Window Worker`.split(/\s+/),
)

/** `const history` hides `window.history` from other scripts and leaves it in place. Only a tag of its own can do both. */
export function isWindowName(name: string): boolean {
  return WINDOW_NAMES.has(name)
}
