websiteTitle: Slip & Ember
rootPageId: 1
base: /journal/

languages:
  - { languageId: 0, title: English, locale: en_GB.UTF-8, base: / }
  - { languageId: 1, title: Deutsch, locale: de_DE.UTF-8, base: /de/ }

dependencies:
  - typo3/fluid-styled-content-css

settings:
  # A template in this folder replaces the default one of its name.
  styles.templates.templateRootPath: journal/templates/Content/
  styles.content.textmedia.maxW: 1120
  styles.content.textmedia.columnSpacing: 28
  journal.labels: LLL:journal/labels/locallang.xlf
