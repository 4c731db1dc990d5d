"""A text that is too long for one of Excel's cells. The cell has its start, and a sheet of its own has the rest."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO

from stook.output.tables.sheets import Sheet

SHEET = "Stook long texts"

# Excel counts in UTF-16, where a character takes one unit or two.
_MOST_UNITS = 32_767
_PIECE_CHARACTERS = 16_000


@dataclass
class LongTexts:
    waiting: IO[str]
    """The rest of each text waits here, as a line of JSON, until the records have been sent."""
    count: int = 0

    def shortened(self, text: str) -> str:
        if len(text) <= _PIECE_CHARACTERS or len(text.encode("utf-16-le", "replace")) // 2 <= _MOST_UNITS:
            return text
        self.count += 1
        self.waiting.write(json.dumps(text[_PIECE_CHARACTERS:]) + "\n")
        return f"{text[:_PIECE_CHARACTERS]} [continued as text {self.count} on the sheet {SHEET}]"

    def sheets(self) -> Iterator[Sheet]:
        """One, or none if no text was too long."""
        if self.count:
            yield Sheet(SHEET, ["text", "continuation"], self._rows())

    def _rows(self) -> Iterator[list[str]]:
        self.waiting.seek(0)
        for number, rest in enumerate(map(json.loads, self.waiting), 1):
            for start in range(0, len(rest), _PIECE_CHARACTERS):
                yield [str(number), rest[start : start + _PIECE_CHARACTERS]]
