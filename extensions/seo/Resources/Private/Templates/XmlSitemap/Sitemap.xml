<?xml version="1.0" encoding="UTF-8"?>
<f:if condition="{xslFile}"><?xml-stylesheet type="text/xsl" href="{xslFile}"?>
</f:if><urlset xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:image="http://www.google.com/schemas/sitemap-image/1.1" xsi:schemaLocation="http://www.sitemaps.org/schemas/sitemap/0.9 http://www.sitemaps.org/schemas/sitemap/0.9/sitemap.xsd http://www.google.com/schemas/sitemap-image/1.1 http://www.google.com/schemas/sitemap-image/1.1/sitemap-image.xsd" xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"><f:for each="{items}" as="entry">
  <url>
    <loc>{entry.loc}</loc><f:if condition="{entry.lastMod}">
    <lastmod>{entry.lastMod -> f:format.date(format: 'c')}</lastmod></f:if><f:if condition="{entry.changefreq}">
    <changefreq>{entry.changefreq}</changefreq></f:if>
    <priority>{entry.priority}</priority>
  </url></f:for>
</urlset>
