"""What a reader sees on a page."""

from urllib.parse import urljoin

import lxml.html

MOST_BYTES = 300_000


class Shown:
    def __init__(self, server, path):
        response = server.get(path, "text/html")
        assert response.status_code == 200, path
        assert len(response.content) < MOST_BYTES, path
        self.server, self.path, self.tree = server, path, lxml.html.fromstring(response.text)

    def texts(self, xpath):
        return [" ".join(each.text_content().split()) for each in self.tree.xpath(xpath)]

    @property
    def text(self):
        return self.texts("//main")[0]

    @property
    def heading(self):
        return *self.texts("//p[@class='kind']"), *self.texts("//h1")

    @property
    def rows(self):
        return dict(zip(self.texts("//article/dl/dt"), self.texts("//article/dl/dd"), strict=True))

    def href(self, label):
        return next(iter(self.tree.xpath("//main//a[normalize-space() = $label]/@href", label=label)), None)

    def follow(self, label):
        assert self.href(label), label
        return Shown(self.server, urljoin(self.path, self.href(label)))

    def with_next_pages(self):
        yield self
        if self.href("Next page"):
            yield from self.follow("Next page").with_next_pages()
