"""Targets, tours and operations from a spreadsheet's CSV, as the data that a scenario file would hold."""

import re
import unicodedata
import zlib
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

from rallypoint.maps.files import InputError
from rallypoint.maps.tables import Column, Row, Table, read_table
from rallypoint.scenarios import values
from rallypoint.scenarios.values import LONGEST_NAME, quoted, unknown

LEAST_AMOUNT, MOST_AMOUNT = 1e-6, 1e12
LONGEST_TITLE = 200

Entries = dict[str, dict[str, Any]]

_SUMS = frozenset({"total", "totals", "grand_total", "sum"})
_BETWEEN_STOPS = re.compile(r"[,;|>→\n]")


def amount(value: object) -> float:
    """A payoff or a cost."""
    if (figure := values.number(value)) < 0:
        raise ValueError(
            f"can't be negative, as {figure:g} is: that would reward being caught, or punish a catch"
        )
    return values.number(value, LEAST_AMOUNT, MOST_AMOUNT) if figure else 0.0


def name_for(title: str) -> str:
    """The name by which orders know it, such as `cafe_central` for "Café Central"."""
    title = unicodedata.normalize("NFKD", title).casefold()
    words = re.findall(r"[^\W_]+", "".join(letter for letter in title if not unicodedata.combining(letter)))
    name = "_".join(words)
    if not name.isascii() or len(name) > LONGEST_NAME - 3:
        plain = name.encode("ascii", "ignore").decode().strip("_")[:60]
        name = f"{plain}_{zlib.crc32(name.encode()):x}".lstrip("_")
    return name if name[:1].isalpha() else f"no_{name}"


def read_targets(path: Path, sites: Mapping[str, dict[str, Any]], payoffs: Sequence[str]) -> Entries:
    """The sites, with the table's laid over them."""
    columns = [
        Column("target", ("name", "site", "id", "area", "stop")),
        Column("value", ("loss",)),
        *(Column(payoff, required=False) for payoff in payoffs if payoff != "value"),
        Column("lat", ("latitude",), required=False),
        Column("lon", ("longitude", "lng", "long"), required=False),
        Column("x", required=False),
        Column("y", required=False),
    ]
    merged, rows = dict(sites), dict[str, int]()

    def read(row: Row) -> None:
        title = _title(row, "target")
        if rows.setdefault(name := name_for(title), row.number) != row.number:
            raise InputError(f"{quoted(title)} is already in row {rows[name]}")
        if name in _SUMS and name not in sites:
            raise InputError(f"{quoted(title)} looks like a sum, and not a target: delete the row")
        site: dict[str, Any] = {key: _amount(row, key) for key in payoffs if row[key] or key == "value"}
        if row["lat"] or row["lon"]:
            site["at"] = {"lat": row.real("lat", -90, 90), "lon": row.real("lon", -180, 180)}
        elif row["x"] or row["y"]:
            site["at"] = [row.real("x"), row.real("y")]
        elif name not in sites:
            raise InputError(f"{unknown('site', title, sites)} (a new one needs lat and lon, or x and y)")
        merged[name] = sites.get(name, {"title": title}) | site

    _filled(path, columns).convert(read)
    return merged


def read_tours(path: Path, targets: Collection[str], crews: Sequence[str], taken: Collection[str]) -> Entries:
    """A tour's stops may share one cell, or have a row each."""
    columns = [
        Column("tour", ("schedule", "name", "id", "route")),
        Column("stops", ("stop", "targets", "target")),
        Column("by", ("crew", "resource", "unit"), required=len(crews) > 1),
    ]
    tours: Entries = {}
    known = dict.fromkeys(targets)

    def read(row: Row) -> None:
        tour, cell = _entry(tours, row, "tour", taken), row.text("stops")
        titles = [cell] if name_for(cell) in known else filter(str.strip, _BETWEEN_STOPS.split(cell))
        tour.setdefault("stops", []).extend(_known("target", title, known) for title in titles)
        if row["by"] or (len(crews) > 1 and "by" not in tour):
            crew = _known("crew", row.text("by"), crews)
            if tour.setdefault("by", crew) != crew:
                raise InputError(f"an earlier row gives this tour to {tour['by']}")

    _filled(path, columns).convert(read)
    return tours


def read_operations(path: Path, targets: Collection[str], taken: Collection[str]) -> Entries:
    """A row for each area that an operation protects."""
    columns = [
        Column("operation", ("name", "id")),
        Column("area", ("target", "site", "protects")),
        Column("protection", required=False),
        Column("cost", ("circumvention cost",)),
    ]
    operations: Entries = {}
    known = dict.fromkeys(targets)

    def read(row: Row) -> None:
        protects = _entry(operations, row, "operation", taken).setdefault("protects", {})
        if (area := _known("target", row.text("area"), known)) in protects:
            raise InputError(f"an earlier row has this operation in {quoted(row['area'])}")
        try:
            protection = values.chance(row["protection"] or 1)
        except ValueError as fault:
            raise InputError(f"protection {fault}") from None
        protects[area] = {"protection": protection, "cost": _amount(row, "cost")}

    _filled(path, columns).convert(read)
    return operations


def _filled(path: Path, columns: Sequence[Column]) -> Table:
    try:
        table = read_table(path, columns)
    except InputError as fault:
        # A scenario has no such option as the reader suggests.
        raise InputError(fault.cause.partition(", or say which")[0], path, fault.line) from None
    if not len(table):
        raise InputError("there is nothing below the header", path)
    return table


def _title(row: Row, column: str) -> str:
    return " ".join(row.text(column).split())[:LONGEST_TITLE]


def _entry(entries: Entries, row: Row, column: str, taken: Collection[str]) -> dict[str, Any]:
    title = _title(row, column)
    if (name := name_for(title)) in taken:
        raise InputError(f"the scenario file has {quoted(title)} too")
    return entries.setdefault(name, {"title": title})


def _known(what: str, title: str, names: Collection[str]) -> str:
    if (name := name_for(title)) not in names:
        raise InputError(unknown(what, title.strip(), names))
    return name


def _amount(row: Row, column: str) -> float:
    figure = row.real(column)
    try:
        return amount(figure)
    except ValueError as fault:
        raise InputError(f"{column} {fault}") from None
