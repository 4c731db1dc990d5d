<?xml version="1.0" encoding="UTF-8"?>
<{{ outer }} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
{% for address, modified in entries %}
<{{ inner }}><loc>{{ address }}</loc><lastmod>{{ modified }}</lastmod></{{ inner }}>
{% endfor %}
</{{ outer }}>
