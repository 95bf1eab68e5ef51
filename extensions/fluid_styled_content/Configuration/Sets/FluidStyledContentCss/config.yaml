name: typo3/fluid-styled-content-css
label: Stylesheet for content elements
dependencies:
  - typo3/fluid-styled-content
