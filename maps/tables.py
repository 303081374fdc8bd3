"""Read and write CSV tables. Every table in Rallypoint goes through here.

A reader names the columns that it wants, and turns each row into something of its own::

    table = read_table(path, [Column("stop", ("station",)), Column("riders", required=False)])
    stops = table.convert(lambda row: (row.text("stop"), row.whole("riders", default=0)))
"""

import csv
import io
import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, TypeVar

from rallypoint.maps.files import InputError, write_atomically
from rallypoint.maps.numerals import decimal_marks, readings
from rallypoint.maps.table_layout import FORMULA, Column, find_header, mapped, place_columns, split_records
from rallypoint.maps.text import read_text

__all__ = ["BadRow", "BadRows", "Column", "Row", "Table", "read_mapping", "read_table", "write_table"]

MOST_BYTES = 64 << 20
MOST_ROWS = 1_048_576  # As many as a spreadsheet holds.

_SEPARATORS = ",;\t|"
_STATED_SEPARATOR = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_PLAIN_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?")
_USUAL_DECIMAL_MARK = {",": ".", "\t": ".", "|": ".", ";": ","}

T = TypeVar("T")
Cell = str | float | None


class BadRow(NamedTuple):
    """`number` is the row's in a spreadsheet. `line`, in a text editor, is later if a cell holds a break."""

    number: int
    line: int
    cause: str

    def __str__(self) -> str:
        return f"row {self.number}{f' (line {self.line})' * (self.line != self.number)}: {self.cause}"


class BadRows(InputError):
    """Every row of a table that can't be used."""

    def __init__(self, rows: Sequence[BadRow], file: str | Path | None) -> None:
        self.rows = tuple(sorted(rows))
        listed = "\n  ".join(map(str, self.rows))
        super().__init__(f"{len(rows):,} rows can't be used:\n  {listed}" if len(rows) > 1 else listed, file)
        self.args = (self.rows, file)  # So that it can cross between processes.


@dataclass(frozen=True, slots=True)
class Row:
    """A row that holds something. Its getters raise `InputError`, which `Table.convert` gives a number."""

    number: int
    line: int
    cells: Sequence[str]
    table: "Table"

    def __getitem__(self, column: str) -> str:
        """The trimmed cell, which is empty too if the table lacks the column."""
        index = self.table.places.get(column)
        return "" if index is None or index >= len(self.cells) else self.cells[index]

    def text(self, column: str) -> str:
        """A cell that must not be empty."""
        if not (cell := self[column]):
            raise InputError(f"{column} is empty")
        return cell

    def real(
        self, column: str, least: float = -math.inf, most: float = math.inf, default: float | None = None
    ) -> float:
        """A number within limits. Without a default, the cell must not be empty."""
        if default is not None and not self[column]:
            return default
        return self._number(column, "a number", least, most, math.isfinite)

    def whole(
        self, column: str, least: float = -math.inf, most: float = math.inf, default: int | None = None
    ) -> int:
        if default is not None and not self[column]:
            return default
        return int(self._number(column, "a whole number", least, most, float.is_integer))

    def bad(self, cause: str) -> BadRow:
        return BadRow(self.number, self.line, cause)

    def _number(
        self, column: str, kind: str, least: float, most: float, is_kind: Callable[[float], bool]
    ) -> float:
        cell = self.text(column)
        found = readings(cell)
        if len(set(found.values())) > 1 and (mark := self.table.decimal_mark(column)):
            found = {mark: found[mark]}
        fitting = sorted(
            {each for each in found.values() if least <= each <= most and is_kind(each)}, key=abs
        )
        if not fitting:
            raise InputError(f"{column} should be {kind}{_limits(least, most)}, not {cell[:40]!r}")
        if len(fitting) > 1 and _USUAL_DECIMAL_MARK.get(self.table.separator, ".") not in cell:
            raise InputError(
                f"{column} {cell!r} could be {fitting[0]:g} or {fitting[1]:g}: "
                f"write it as {cell}0 or as {fitting[1]:g}"
            )
        return fitting[0]


class Table:
    """The rows below the header, less the empty ones.

    `header` is as written, `places` gives the index of each wanted column that is there, and `preamble` is
    the text of each row above the header. Rows are had through `convert` or `sift`, so none goes unnoticed.
    """

    def __init__(
        self,
        text: str,
        columns: Sequence[Column],
        mapping: Mapping[str, str] | None = None,
        file: str | Path | None = None,
    ) -> None:
        self.file = file
        stated = _STATED_SEPARATOR.match(text)
        lines, first = text.split("\n", MOST_ROWS + 1), int(bool(stated))
        if len(lines) > MOST_ROWS + 1:
            raise InputError(f"a table may have {MOST_ROWS:,} lines, and this has more", file)
        try:
            wanted = mapped(columns, mapping or {})
            self.separator, header = find_header(lines, first, stated[1] if stated else _SEPARATORS, wanted)
            self.places = place_columns(header, wanted)
        except InputError as fault:
            raise InputError(fault.cause, file, fault.line) from None
        self.header = tuple(header.cells)
        records = list(split_records(lines, first, self.separator))
        above = [record for record in records if record.number < header.number]
        self.preamble = tuple(" ".join(filter(None, record.cells)) for record in above)
        # Tables pasted one below another repeat their header.
        self._records = [record for record in records[len(above) :] if record.cells != header.cells]
        self._marks: dict[str, set[str]] = {}

    def __contains__(self, column: str) -> bool:
        return column in self.places

    def __len__(self) -> int:
        return len(self._records)

    def heading(self, column: str) -> str:
        """The heading as written, which may name a unit or a time zone."""
        return self.header[self.places[column]]

    def convert(self, read: Callable[[Row], T]) -> list[T]:
        """What `read` makes of each row. Raises `BadRows` for all those on which it raises `InputError`."""
        good, bad = self.sift(read)
        if bad:
            raise BadRows(bad, self.file)
        return good

    def sift(self, read: Callable[[Row], T]) -> tuple[list[T], list[BadRow]]:
        """As `convert`, for a caller who goes on without the bad rows and reports them."""
        good, bad = [], []
        for number, line, cells, fault in self._records:
            if len(cells) > len(self.header):
                fault = (
                    f"it has {len(cells)} cells and the header has {len(self.header)}: "
                    f"name every column, and put quotes round a cell that holds {self.separator!r}"
                )
            try:
                if fault:
                    raise InputError(fault)
                good.append(read(Row(number, line, cells, self)))
            except InputError as error:
                bad.append(BadRow(number, line, error.cause))
        return good, bad

    def decimal_mark(self, column: str) -> str | None:
        """The one decimal mark that the column's other numbers use, or failing any, the table's."""
        if not self._marks:
            for name, at in self.places.items():
                cells = (record.cells[at] for record in self._records if at < len(record.cells))
                self._marks[name] = decimal_marks(cells)
        marks = self._marks[column] or set().union(*self._marks.values())
        return min(marks) if len(marks) == 1 else None


def read_table(
    path: str | Path, columns: Sequence[Column], mapping: Mapping[str, str] | None = None
) -> Table:
    """Read a CSV file. `mapping` is the user's own: from a column's name to its heading in this file."""
    return Table(read_text(path, MOST_BYTES, exact=True), columns, mapping, path)


def read_mapping(pairs: Iterable[str]) -> dict[str, str]:
    """The mapping that options such as `--column time=Uhrzeit` give."""
    mapping = {}
    for pair in pairs:
        name, _, heading = (part.strip() for part in pair.partition("="))
        if not name or not heading:
            raise InputError(f"--column takes NAME=HEADING, not {pair!r}")
        mapping[name] = heading
    return mapping


def write_table(path: str | Path, header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    """Write a CSV file that spreadsheets open as it is meant, and in which no text runs as a formula."""
    text = io.StringIO()
    table = csv.writer(text)
    table.writerow(map(_written, header))
    table.writerows(map(_written, row) for row in rows)
    # Without the byte-order mark, Excel reads UTF-8 as the local code page.
    write_atomically(Path(path), text.getvalue().encode("utf-8-sig", "backslashreplace"))


def _written(value: Cell) -> str:
    if isinstance(value, str):
        # A spreadsheet shows what follows an apostrophe, and does not run it as a formula.
        return f"'{value}" if FORMULA.match(value) and not _PLAIN_NUMBER.fullmatch(value) else value
    return "" if value is None or math.isnan(value) else str(value).removesuffix(".0")


def _limits(least: float, most: float) -> str:
    return f" from {least:,.10g}" * math.isfinite(least) + f" up to {most:,.10g}" * math.isfinite(most)
