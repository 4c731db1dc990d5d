from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from stook.model.errors import QueryError
from stook.model.limits import Limits
from stook.query.sparql.turns import Turns
from support.processes import eventually


def test_the_program_itself_may_use_every_worker_and_an_address_may_not():
    turns = Turns(Limits(query_workers=2, max_query_seconds=0))
    with turns.taken(None), turns.taken(None), pytest.raises(QueryError, match="STOOK_MAX_QUERY_SECONDS"):
        ExitStack().enter_context(turns.taken(None))
    with turns.taken("a"), pytest.raises(QueryError, match="STOOK_MAX_QUERY_SECONDS"):
        ExitStack().enter_context(turns.taken("a"))


def test_queries_from_one_address_wait_and_addresses_take_turns():
    turns, served = Turns(Limits(query_workers=1)), []

    def ask(client):
        with turns.taken(client):
            served.append(client)

    with ThreadPoolExecutor(5) as threads, turns.taken("a"):
        for count, client in enumerate("aaabb", 1):
            threads.submit(ask, client)
            eventually(lambda count=count: sum(map(len, turns._waiting.values())) == count)
    assert "".join(served) == "babaa"
