"""Lets a GET carry as long a query as a POST may."""

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from stook.model.limits import Limits
from stook_api.bodies import QUERY

# For the path and the other parameters.
_SPARE_BYTES = 65_536


def protocol_for(limits: Limits) -> type[HttpToolsProtocol]:
    """What uvicorn takes as `http`. Its own protocol refuses a URL of over 64 KiB, but only after reading all of it."""
    most = limits.max_query_characters * QUERY.bytes_per_unit + _SPARE_BYTES

    class LongUrlProtocol(HttpToolsProtocol):
        def on_url(self, url: bytes) -> None:
            super().on_url(url)
            if len(self.url) > most:
                raise ValueError(f"the URL is longer than {most:,} bytes")

        def on_headers_complete(self) -> None:
            self.url, _, query = self.url.partition(b"#")[0].partition(b"?")
            super().on_headers_complete()
            # The application is started as a task, so it has not seen the scope yet.
            self.scope["query_string"] = query

    return LongUrlProtocol
