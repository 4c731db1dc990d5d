"""A text that is too long for one of Excel's cells. The cell has its start, and a sheet of its own has the rest."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO

from stook.output.tables.sheets import Sheet
from stook.read.long_texts import NOTE_END, SHEET, note, part_names

# Excel counts in UTF-16, where a character takes one unit or two.
_MOST_UNITS = 32_767
_PIECE_CHARACTERS = 16_000


@dataclass
class LongTexts:
    waiting: IO[str]
    """The rest of each text waits here, as a line of JSON, until the records have been sent."""
    count: int = 0

    def shortened(self, text: str) -> str:
        fits = len(text) <= _PIECE_CHARACTERS or len(text.encode("utf-16-le", "replace")) // 2 <= _MOST_UNITS
        # A text that itself ends like the note would be taken for the start of a longer one.
        if fits and not text.endswith(NOTE_END):
            return text
        self.count += 1
        self.waiting.write(json.dumps(text[_PIECE_CHARACTERS:]) + "\n")
        return text[:_PIECE_CHARACTERS] + note(self.count)

    def sheets(self) -> Iterator[Sheet]:
        """One, or none if no text was too long."""
        if self.count:
            yield Sheet(SHEET, ["text", "continuation", "part"], self._rows())

    def _rows(self) -> Iterator[list[str]]:
        self.waiting.seek(0)
        for number, rest in enumerate(map(json.loads, self.waiting), 1):
            starts = range(0, max(len(rest), 1), _PIECE_CHARACTERS)
            for start, part in zip(starts, part_names(len(starts)), strict=True):
                yield [str(number), rest[start : start + _PIECE_CHARACTERS], part]
