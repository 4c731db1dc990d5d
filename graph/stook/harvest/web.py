"""HTTP as every kind of harvest uses it: patient, polite and bounded."""

import ipaddress
import socket
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from importlib.metadata import version
from pathlib import Path
from typing import IO, Any, TypeVar
from urllib.request import getproxies

import httpx
import tenacity

from stook.harvest.bearer import Bearer
from stook.harvest.decompression import ACCEPTED_ENCODINGS, DecompressionError, TooLargeError, decompressed
from stook.harvest.errors import HarvestError, PassingError
from stook.model.http_client import http_client
from stook.model.limits import Limits
from stook.model.values import Json

_PASSING_STATUSES = (408, 429, 500, 502, 503, 504)
_MOST_REDIRECTS = 10
_MOST_DOUBLINGS = 8

T = TypeVar("T")


@dataclass(frozen=True)
class Reply:
    url: httpx.URL
    status: int
    headers: httpx.Headers
    path: Path
    """Where the body was saved."""

    @property
    def has_stated_end(self) -> bool:
        """Without one, a connection that breaks looks just like the end of the body."""
        return "content-length" in self.headers or "transfer-encoding" in self.headers

    def refusal(self) -> HarvestError:
        if self.status == 401:
            return HarvestError(f"{self.url} answered with HTTP 401: it wants a valid token.", str(self.status))
        return HarvestError(f"{self.url} answered with HTTP {self.status}.")


class Web:
    def __init__(self, limits: Limits, contact: str = "", bearer: Bearer | None = None) -> None:
        self.limits = limits
        self._bearer = bearer
        self._received = 0
        headers = {
            "User-Agent": f"Stook/{version('stook')} (metadata harvester)",
            "Accept-Encoding": ACCEPTED_ENCODINGS,
        }
        if contact and contact.isascii() and contact.isprintable():
            headers["From"] = contact
        self._client = http_client(headers=headers, timeout=limits.harvest_timeout_seconds)

    def fetch(
        self,
        url: str,
        to: Path,
        read: Callable[[Reply], T],
        *,
        params: Mapping[str, Json] | None = None,
        json: Mapping[str, Json] | None = None,
        headers: Mapping[str, str] | None = None,
        limit: str = "max_page_bytes",
        skip: Callable[[httpx.Headers], bool] | None = None,
        retry: bool = True,
    ) -> T:
        """GET, or with `json` POST. `read` makes sense of the reply, and raises PassingError to have it sent again.

        `skip` tells from the headers that the body is not needed.
        """

        def attempt() -> T:
            target = httpx.URL(url).copy_merge_params(params) if params else httpx.URL(url)
            request = self._client.build_request("GET" if json is None else "POST", target, json=json, headers=headers)
            return read(self._exchange(request, to, limit, skip))

        return self.patiently(attempt) if retry else attempt()

    def patiently(self, attempt: Callable[[], T]) -> T:
        retrying = tenacity.Retrying(
            retry=tenacity.retry_if_exception_type(PassingError),
            stop=tenacity.stop_after_attempt(self.limits.harvest_retries + 1),
            wait=self._pause,
            reraise=True,
        )
        return retrying(attempt)

    def save(self, piece: bytes, file: IO[bytes], started: float, limit: str, what: object) -> None:
        """Writes a piece of a download, unless that takes the download or the harvest over a limit."""
        self._received += len(piece)
        if file.tell() + len(piece) > getattr(self.limits, limit):
            raise self._too_large(what, limit)
        if self._received > self.limits.max_harvest_bytes:
            raise HarvestError(f"The harvest has more bytes than {self.limits.stated('max_harvest_bytes')}.")
        if time.monotonic() - started > self.limits.max_download_seconds:
            raise HarvestError(f"{what} took more seconds than {self.limits.stated('max_download_seconds')}.")
        file.write(piece)

    def timed_out(self, what: object) -> PassingError:
        stated = self.limits.stated("harvest_timeout_seconds")
        return PassingError(f"{what} timed out: it was silent for more seconds than {stated}.")

    def close(self) -> None:
        self._client.close()

    def _too_large(self, what: object, limit: str) -> HarvestError:
        return HarvestError(f"{what} has more bytes than {self.limits.stated(limit)}.")

    def _pause(self, state: tenacity.RetryCallState) -> float:
        error = state.outcome.exception() if state.outcome else None
        asked = error.wait if isinstance(error, PassingError) else 0
        doublings = min(state.attempt_number - 1, _MOST_DOUBLINGS)
        return float(max(asked, self.limits.harvest_pause_milliseconds / 1000 * 2**doublings))

    def _exchange(
        self, request: httpx.Request, to: Path, limit: str, skip: Callable[[httpx.Headers], bool] | None
    ) -> Reply:
        registered = request.url.host
        try:
            for _ in range(_MOST_REDIRECTS):
                if self._bearer:
                    self._bearer.authorise(request)
                response = self._client.send(request, stream=True)
                try:
                    if response.status_code == 200 and skip and skip(response.headers):
                        return Reply(response.url, 200, response.headers, to)
                    if response.next_request is None:
                        return self._saved(response, to, limit)
                finally:
                    response.close()
                request = _guarded(response.next_request, registered)
        except (httpx.InvalidURL, httpx.UnsupportedProtocol, UnicodeError) as error:
            raise HarvestError(f"{request.url} cannot be followed: {error}.") from None
        except httpx.TimeoutException:
            raise self.timed_out(request.url) from None
        except (httpx.HTTPError, DecompressionError) as error:
            raise PassingError(f"{request.url} failed: {str(error) or type(error).__name__}.") from None
        raise HarvestError(f"{request.url} redirects over {_MOST_REDIRECTS} times.")

    def _saved(self, response: httpx.Response, to: Path, limit: str) -> Reply:
        if response.status_code in _PASSING_STATUSES:
            error = PassingError(f"{response.url} answered with HTTP {response.status_code}.")
            error.wait = _retry_after(response.headers.get("retry-after", ""))
            if error.wait > self.limits.max_retry_after_seconds:
                stated = self.limits.stated("max_retry_after_seconds")
                raise HarvestError(f"{response.url} asks for a wait of {error.wait:.0f} seconds, over {stated}.")
            raise error
        started = time.monotonic()
        encodings = response.headers.get_list("content-encoding", split_commas=True)
        try:
            with to.open("wb") as file:
                for piece in decompressed(response.iter_raw(), encodings, getattr(self.limits, limit)):
                    self.save(piece, file, started, limit, response.url)
        except TooLargeError:
            raise self._too_large(response.url, limit) from None
        return Reply(response.url, response.status_code, response.headers, to)


def _retry_after(value: str) -> float:
    if value.isascii() and value.isdigit():
        return float(value)
    try:
        moment = parsedate_to_datetime(value)
    except ValueError:
        return 0
    return max((moment.replace(tzinfo=moment.tzinfo or UTC) - datetime.now(UTC)).total_seconds(), 0)


def _guarded(request: httpx.Request, registered: str) -> httpx.Request:
    """A steward chose the source's own host. Any other that it sends us to must be public."""
    if request.url.host == registered:
        return request
    refusal = HarvestError(f"The source redirects to {request.url.host}, which is not a public host.")
    try:
        addresses = [str(found[4][0]) for found in socket.getaddrinfo(request.url.host, None)]
    except OSError:
        raise PassingError(f"The source redirects to {request.url.host}, which cannot be found.") from None
    if not all(map(is_public, addresses)):
        raise refusal

    def require_public_peer(event: str, details: dict[str, Any]) -> None:
        # The name is looked up again to connect, and may have been given another address meanwhile.
        if event == "connection.connect_tcp.complete":
            stream = details["return_value"]
            if not is_public(stream.get_extra_info("server_addr")[0]):
                stream.close()
                raise refusal

    if not getproxies():
        request.extensions = {**request.extensions, "trace": require_public_peer}
    return request


def is_public(address: str) -> bool:
    parsed = ipaddress.ip_address(address)
    parsed = getattr(parsed, "ipv4_mapped", None) or parsed
    return parsed.is_global and not parsed.is_multicast
