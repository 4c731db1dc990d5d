"""A long list, a page at a time."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, TypeVar
from urllib.parse import urlencode

from fastapi import Depends, Query, Request

_ROWS = 50
_LAST_PAGE = 10**6

Row = TypeVar("Row")


@dataclass(frozen=True)
class Paging:
    number: int
    """From 1."""
    other_parameters: list[tuple[str, str]]

    @property
    def wanted(self) -> range:
        return range((self.number - 1) * _ROWS, self.number * _ROWS)

    def of(self, rows: Sequence[Row]) -> list[Row]:
        return list(rows[self.wanted.start : self.wanted.stop])

    def link_to(self, number: int) -> str:
        return f"?{urlencode([*self.other_parameters, ('page', number)])}"


FIRST_PAGE = Paging(1, [])


def _paging(request: Request, page: Annotated[int, Query(ge=1, le=_LAST_PAGE)] = 1) -> Paging:
    given = request.query_params.multi_items()
    return Paging(page, [(name, value) for name, value in given if name not in ("page", "access_token")])


Paged = Annotated[Paging, Depends(_paging)]
