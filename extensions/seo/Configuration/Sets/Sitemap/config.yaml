name: typo3/seo-sitemap
label: XML sitemap
