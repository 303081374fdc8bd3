"""Find the shape of a CSV table: its separator, its cells, its header, and which column is which."""

import csv
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from rallypoint.maps.files import InputError

MOST_COLUMNS = 16_384
LATEST_HEADER_ROW = 50

FORMULA = re.compile(r"'*(?:\s*[=+\-@]|[\t\r])")
"""Text that a spreadsheet would run, or would but for the apostrophes before it."""

_REMARK = re.compile(r"[(\[][^()\[\]]*[)\]]")
_MOST_LINES_A_ROW = 200


@dataclass(frozen=True, slots=True)
class Column:
    """A column that a reader wants. Of several headings that fit, the name wins, then the first synonym.

    Letter case, accents, spaces, punctuation and a remark in brackets don't count in a heading.
    """

    name: str
    synonyms: tuple[str, ...] = ()
    required: bool = True


class Record(NamedTuple):
    """A row's number in a spreadsheet, its first line in the file, and its cells up to the last full one."""

    number: int
    line: int
    cells: list[str]
    fault: str


def split_records(lines: Sequence[str], first: int, separator: str) -> Iterator[Record]:
    """The rows that hold something, from the line with index `first`."""
    at, number = first, 0
    while at < len(lines):
        number += 1
        cells, taken = _split(lines, at, separator)
        if cells is None:
            yield Record(number, at + 1, [], "a quotation mark opens a cell and none closes it")
        else:
            cells = [_tidy(cell) for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Record(number, at + 1, cells, "")
        at += taken


def _split(lines: Sequence[str], at: int, separator: str) -> tuple[list[str] | None, int]:
    """A row's cells and how many lines they take. A stray quotation mark spoils only its own line."""
    if '"' not in lines[at]:
        return lines[at].split(separator), 1
    ahead = (lines[index] + "\n" for index in range(at, min(at + _MOST_LINES_A_ROW, len(lines))))
    reader = csv.reader(ahead, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        return next(reader), reader.line_num
    except csv.Error:
        if lines[at].count('"') % 2 or len(lines[at]) > csv.field_size_limit():
            return None, 1
        return next(csv.reader([lines[at]], delimiter=separator, skipinitialspace=True)), 1


def _tidy(cell: str) -> str:
    cell = cell.strip()
    if cell.startswith("'") and FORMULA.match(cell):
        cell = cell[1:].strip()
    return cell if cell.isascii() else unicodedata.normalize("NFC", cell.strip("\ufeff\u200b"))


def mapped(columns: Sequence[Column], mapping: Mapping[str, str]) -> dict[str, Column]:
    """What to look for under each column's name. A heading that the user gives is the only one that fits."""
    wanted = {column.name: column for column in columns}
    names = {_key(name): name for name in wanted}
    for name, heading in mapping.items():
        if _key(name) not in names:
            raise InputError(f"there is no column {name!r} to map: the columns are {', '.join(wanted)}")
        del wanted[names[_key(name)]]
        wanted = {names[_key(name)]: Column(heading), **wanted}  # First, so that it has first pick.
    return wanted


def find_header(
    lines: Sequence[str], first: int, separators: str, wanted: Mapping[str, Column]
) -> tuple[str, Record]:
    """The separator and the row that name most of the wanted columns; of equals, the widest and first."""
    keys = [{_key(word) for word in (each.name, *each.synonyms)} for each in wanted.values()]

    def merit(candidate: tuple[str, Record]) -> tuple[int, int, int]:
        record = candidate[1]
        headings = {key for cell in record.cells[:MOST_COLUMNS] for key in _keys(cell)}
        return sum(not headings.isdisjoint(each) for each in keys), len(record.cells), -record.number

    candidates = [
        (separator, record)
        for separator in separators
        for record in islice(split_records(lines, first, separator), LATEST_HEADER_ROW)
    ]
    if not candidates:
        raise InputError("the file is empty")
    separator, header = max(candidates, key=merit)
    if len(header.cells) > MOST_COLUMNS:
        raise InputError(f"a table may have {MOST_COLUMNS:,} columns, and this has more", None, header.line)
    return separator, header


def place_columns(header: Record, wanted: Mapping[str, Column]) -> dict[str, int]:
    """The index of each wanted column that the header has. No heading serves two columns."""
    free = {index: _keys(cell) for index, cell in enumerate(header.cells) if cell}
    places: dict[str, int] = {}
    # Every column's own name is tried before anyone's synonyms, and a whole heading before a part of one.
    tries = sorted(
        (rank, part, order, name, _key(word))
        for order, (name, column) in enumerate(wanted.items())
        for rank, word in enumerate((column.name, *column.synonyms))
        for part in (0, 1)
    )
    for _, part, _, name, key in tries:
        found = [] if name in places else [index for index, keys in free.items() if keys[part] == key]
        if len(found) > 1:
            rivals = " and ".join(f"{index + 1} ({header.cells[index][:40]!r})" for index in found[:2])
            raise InputError(f"columns {rivals} could both be {name}: rename one", None, header.line)
        if found:
            places[name] = found[0]
            del free[found[0]]
    if missing := [name for name, column in wanted.items() if column.required and name not in places]:
        raise InputError(
            f"no column is headed {' or '.join(repr(wanted[name].name) for name in missing)}; there are "
            f"{', '.join(repr(cell[:40]) for cell in header.cells[:20])}. "
            f"Rename one, or say which it is with --column {missing[0]}=HEADING",
            None,
            header.line,
        )
    return places


def _keys(heading: str) -> tuple[str, str]:
    return _key(heading), _key(_REMARK.sub("", heading))


def _key(heading: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", heading.casefold()))) or heading
