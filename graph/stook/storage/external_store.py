"""A SPARQL 1.1 store elsewhere, reached by the standard protocols."""

from collections.abc import Generator, Mapping, Sequence
from dataclasses import dataclass, field
from http import HTTPStatus

import httpx

from stook.model import terms
from stook.model.errors import HubError, QueryError
from stook.model.findings import printable
from stook.model.http_client import NetworkSettingError, http_client
from stook.model.limits import Limits
from stook.storage.endpoints import Endpoints

# Virtuoso compiles an update to SQL, which must not grow long.
_TRIPLES_IN_AN_UPDATE = 200
_WRITE_SECONDS = 600
_NO_SUCH_ENDPOINT = (HTTPStatus.BAD_REQUEST, HTTPStatus.NOT_FOUND, HTTPStatus.METHOD_NOT_ALLOWED)


@dataclass(frozen=True)
class ExternalStore:
    endpoints: Endpoints
    user: str
    password: str = field(repr=False)
    graphs: Sequence[str] = ()
    """The hub's own: a query sees no others, unless it names them."""

    def client(self) -> httpx.Client:
        return http_client(auth=_WhenAsked(self.user, self.password) if self.user else None, timeout=_WRITE_SECONDS)

    def add(self, client: httpx.Client, graph: str, triples: str) -> None:
        if not self.endpoints.graphs:
            return self._update_data(client, "INSERT", graph, triples)
        refusals = []
        for address in self.endpoints.graph_stores:
            reply = _post(client, httpx.URL(address).copy_merge_params({"graph": graph}), triples, "text/turtle")
            if reply.is_success:
                return None
            refusals.append(f"{_refusal(reply)} (at {reply.url.path})")
            if reply.status_code not in _NO_SUCH_ENDPOINT:
                break
        raise HubError("; ".join(refusals))

    def remove(self, client: httpx.Client, graph: str, triples: str) -> None:
        self._update_data(client, "DELETE", graph, triples)

    def drop(self, client: httpx.Client, graph: str) -> None:
        _write(client, self.endpoints.update, f"CLEAR SILENT GRAPH <{graph}>", "application/sparql-update")

    def ask(self, query: str, dataset: Mapping[str, Sequence[str]], accept: str, limits: Limits) -> tuple[str, bytes]:
        """The answer's media type and body."""
        form, body = {"query": [query], **dataset}, bytearray()
        try:
            with (
                self.client() as client,
                client.stream("POST", self.endpoints.query, data=form, headers={"Accept": accept}) as reply,
            ):
                for piece in reply.iter_bytes():
                    body += piece
                    if len(body) > limits.max_result_bytes:
                        raise QueryError(
                            "result-too-large", f"The answer has more bytes than {limits.stated('max_result_bytes')}."
                        )
        except NetworkSettingError as error:
            raise QueryError("store-failed", f"The store cannot be reached: {error}") from None
        except httpx.HTTPError:
            raise QueryError("busy", "The store cannot be reached just now.") from None
        if not reply.is_success:
            said = printable(body[:300].decode(errors="replace"))
            raise QueryError(
                "bad-query" if reply.status_code == 400 else "store-refused",
                f"The store answered {reply.status_code}: {said}",
            )
        # Virtuoso says only in a header that it has cut an answer short.
        if {"x-sparql-maxrows", "x-sql-state"} & {name.lower() for name in reply.headers}:
            raise QueryError("result-too-large", "The store gave only a part of the answer. Use LIMIT, or a dump.")
        return reply.headers.get("content-type", accept).partition(";")[0], bytes(body)

    def _update_data(self, client: httpx.Client, verb: str, graph: str, triples: str) -> None:
        lines = terms.lines(triples)
        for start in range(0, len(lines), _TRIPLES_IN_AN_UPDATE):
            update = f"{verb} DATA {{ GRAPH <{graph}> {{\n{''.join(lines[start : start + _TRIPLES_IN_AN_UPDATE])}}} }}"
            _write(client, self.endpoints.update, update, "application/sparql-update")


def _write(client: httpx.Client, url: str, body: str, media_type: str) -> None:
    reply = _post(client, url, body, media_type)
    if not reply.is_success:
        raise HubError(_refusal(reply))


def _post(client: httpx.Client, url: httpx.URL | str, body: str, media_type: str) -> httpx.Response:
    try:
        return client.post(url, content=body.encode(), headers={"Content-Type": media_type})
    except httpx.HTTPError as error:
        raise HubError(f"the store cannot be reached: {error}") from None


def _refusal(reply: httpx.Response) -> str:
    return f"the store answered {reply.status_code}: {printable(reply.text[:300])}"


class _WhenAsked(httpx.Auth):
    """Basic or Digest, whichever the store's first challenge names."""

    def __init__(self, user: str, password: str) -> None:
        self._account = user, password
        self._chosen: httpx.Auth | None = None

    def auth_flow(self, request: httpx.Request) -> Generator[httpx.Request, httpx.Response, None]:
        if self._chosen is None:
            # The challenge is drawn by an empty request, as a store may hang up on a long one that it refuses.
            reply = yield httpx.Request(request.method, request.url, extensions=request.extensions)
            is_digest = reply.headers.get("www-authenticate", "").lower().startswith("digest")
            self._chosen = (httpx.DigestAuth if is_digest else httpx.BasicAuth)(*self._account)
        yield from self._chosen.auth_flow(request)
