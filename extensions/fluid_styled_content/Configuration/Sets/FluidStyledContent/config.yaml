name: typo3/fluid-styled-content
label: Content elements
