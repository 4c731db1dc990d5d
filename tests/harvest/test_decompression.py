import gzip
import tracemalloc
import zlib
from contextlib import closing

import pytest
import zstandard

from stook.harvest.errors import HarvestError
from stook.harvest.web import Web
from stook.model.limits import MIB, Limits

PACKERS = {
    "gzip": gzip.compress,
    "deflate": zlib.compress,
    "Deflate": lambda data: zlib.compress(data, wbits=-zlib.MAX_WBITS),
    "zstd": zstandard.compress,
    "zstd, gzip": lambda data: gzip.compress(zstandard.compress(data)),
    "gzip, gzip": lambda data: gzip.compress(gzip.compress(data)),
}
TEXT = b"".join(b"%d\n" % number for number in range(200_000))


@pytest.fixture
def fetch(host, tmp_path):
    with closing(Web(Limits(max_page_bytes=2 * MIB))) as web:

        def fetch(body, encoding):
            host.answer = lambda asked: (200, body, {"Content-Encoding": encoding})
            return web.fetch(host.url, tmp_path / "reply", lambda reply: reply.path.read_bytes(), retry=False)

        yield fetch


@pytest.mark.parametrize("encoding", PACKERS)
def test_a_reply_is_unpacked_whole_or_not_at_all(encoding, fetch):
    packed = PACKERS[encoding](TEXT)
    assert fetch(packed, encoding) == TEXT
    with pytest.raises(HarvestError, match="cut off"):
        fetch(packed[:-3], encoding)


@pytest.mark.parametrize("encoding", ["gzip", "zstd"])
def test_a_reply_may_have_several_frames(encoding, fetch):
    assert fetch(PACKERS[encoding](TEXT) + PACKERS[encoding](b"end"), encoding) == TEXT + b"end"


@pytest.mark.parametrize("encoding", PACKERS)
def test_unpacking_stops_at_the_limit(encoding, fetch):
    packed = PACKERS[encoding](bytes(48 * MIB))
    tracemalloc.start()
    try:
        with pytest.raises(HarvestError, match="STOOK_MAX_PAGE_BYTES"):
            fetch(packed, encoding)
        assert tracemalloc.get_traced_memory()[1] < 16 * MIB
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(("encoding", "cause"), [("br", "not asked for"), ("gzip,gzip,gzip,gzip", "more than 3 times")])
def test_other_encodings_are_refused(encoding, cause, fetch):
    with pytest.raises(HarvestError, match=cause):
        fetch(b"data", encoding)
