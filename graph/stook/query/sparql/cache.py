"""Recent answers. A generation never changes, so they stay right for as long as it is current."""

import re
import threading
from collections import OrderedDict

from stook.model.limits import MIB
from stook.query.sparql.worker import Answer, Query
from stook.storage.generations import Generation

_CAPACITY = 64 * MIB
_LARGEST_ENTRY = _CAPACITY // 8
# Roughly the bytes that Python's own objects take for an entry.
_OVERHEAD = 1000
# Functions whose result differs at each call, and the escape by which their names could be spelled.
_MAY_DIFFER = re.compile(r"now|rand|uuid|bnode|\\u", re.IGNORECASE)


class AnswerCache:
    def __init__(self) -> None:
        self._answers: OrderedDict[tuple[Generation, Query], Answer] = OrderedDict()
        self._size = 0
        self._lock = threading.Lock()

    def get(self, generation: Generation, query: Query) -> Answer | None:
        return self._answers.get((generation, query))

    def put(self, generation: Generation, query: Query, answer: Answer) -> None:
        with self._lock:
            is_worth_it = _size(query, answer) < _LARGEST_ENTRY and not _MAY_DIFFER.search(query.text)
            if is_worth_it and self._answers.setdefault((generation, query), answer) is answer:
                self._size += _size(query, answer)
            while self._size > _CAPACITY:
                (_, oldest), dropped = self._answers.popitem(last=False)
                self._size -= _size(oldest, dropped)


def _size(query: Query, answer: Answer) -> int:
    return len(repr(query)) + len(answer.body) + _OVERHEAD
