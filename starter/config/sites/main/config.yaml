websiteTitle: Field Notes
rootPageId: 1

# In production, write the site's whole address here: https://www.example.org/
base: /
baseVariants:
  - { base: /, condition: 'applicationContext == "Development"' }

languages:
  - { languageId: 0, title: English, locale: en_US.UTF-8, base: / }
  - { languageId: 1, title: Deutsch, locale: de_DE.UTF-8, base: /de/, fallbackType: strict }

dependencies:
  - typo3/fluid-styled-content
  - typo3/fluid-styled-content-css
  - typo3/seo-sitemap

settings:
  styles.content.textmedia.maxW: 1040
  styles.content.textmedia.maxWInText: 480
  styles.content.textmedia.textMargin: 32

routes:
  - { route: sitemap.xml, type: uri, source: "t3://page?uid=1&type=1533906435" }

errorHandling:
  # Page 2 is the second page in content/content.yaml.
  - { errorCode: 404, errorHandler: Page, errorContentSource: "t3://page?uid=2" }
