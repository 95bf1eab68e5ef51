<?xml version="1.0" encoding="UTF-8"?>
<f:if condition="{xslFile}"><?xml-stylesheet type="text/xsl" href="{xslFile}"?>
</f:if><sitemapindex xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"><f:for each="{sitemaps}" as="part">
  <sitemap>
    <loc>{part.loc}</loc><f:if condition="{part.lastMod}">
    <lastmod>{part.lastMod -> f:format.date(format: 'c')}</lastmod></f:if>
  </sitemap></f:for>
</sitemapindex>
