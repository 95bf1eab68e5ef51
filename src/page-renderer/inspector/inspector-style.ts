export const INSPECTOR_STYLE = `
:host { all: initial }
details {
  position: fixed; right: 12px; bottom: 12px; z-index: 2147483647; max-width: calc(100vw - 24px);
  border-radius: 10px; background: #1c1f26; color: #d9dde6; box-shadow: 0 4px 24px #0006;
  font: 12px/1.5 system-ui, sans-serif;
}
summary { padding: 8px 14px; cursor: pointer }
strong { margin-right: 6px; color: #fff }
b, p { color: #ffc46b }
p { max-width: 90ch }
div { max-height: 60vh; padding: 0 14px 10px; overflow: auto }
table { border-collapse: collapse; white-space: nowrap }
th { color: #98a0b3; font-weight: 500; text-align: left }
td { border-top: 1px solid #2e333f }
td, th { padding: 3px 16px 3px 0 }
td:nth-child(n + 4) { font-variant-numeric: tabular-nums; text-align: right }
i { display: inline-block; width: 28px; font-style: normal; font-weight: 600 }
.style, .hit { color: #7fd6a8 }
.script, .miss { color: #f3c969 }
progress { width: 80px; height: 6px; border: 0; appearance: none; vertical-align: middle }
progress::-webkit-progress-bar { background: #2e333f }
progress::-webkit-progress-value { background: #7aa7ff }
ul { margin: 6px 0 0; padding: 0; list-style: none }
@media (width < 720px) {
  details[open] { left: 12px }
  thead, progress { display: none }
  tr { display: flex; flex-wrap: wrap; gap: 0 10px; padding: 5px 0 5px 28px; border-top: 1px solid #2e333f }
  table { width: 100%; white-space: normal; overflow-wrap: anywhere }
  td { padding: 0; border: 0; color: #98a0b3 }
  td:first-child { width: 100%; color: inherit }
  td:nth-child(4)::after { content: '×' }
  i { margin-left: -28px }
  li { overflow-wrap: anywhere }
}
@media print { details { display: none } }
`
