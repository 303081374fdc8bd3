"""Open a record, or refuse it with the cause."""

import json
import zlib
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from io import BytesIO
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from rallypoint.maps.files import InputError
from rallypoint.maps.mapfile import first_fault, ground_from_data
from rallypoint.scenarios.guidance.model import Guidance
from rallypoint.scenarios.loading import build_scenario
from rallypoint.scenarios.model import Scenario
from rallypoint.scenarios.revealed import FIELD_TEAM
from rallypoint.simulator.chronicle import Chronicle
from rallypoint.simulator.events import Edited, Ended, Event
from rallypoint.simulator.mission import Mission
from rallypoint.simulator.records import frames
from rallypoint.simulator.records.bookmarks import Bookmark, checked_bookmarks, save_bookmarks
from rallypoint.simulator.records.decoding import Decoder
from rallypoint.simulator.records.frames import Frame, Kind, frames_of, is_record
from rallypoint.simulator.records.header import Header
from rallypoint.simulator.records.numbering import Renumbering
from rallypoint.simulator.records.pins import checked
from rallypoint.simulator.records.sense import fold
from rallypoint.simulator.strategy import Intent, View

__all__ = ["Bookmark", "Record", "edits_in", "is_record", "read_record", "save_bookmarks"]


@dataclass(frozen=True, slots=True, eq=False)
class Record:
    """A recorded mission. Its events always start with `Opened`."""

    path: Path
    scenario: Scenario
    strategy: str
    seed: int
    chronicle: Chronicle
    bookmarks: tuple[Bookmark, ...]
    """In order of time."""

    @property
    def events(self) -> list[Event]:
        return self.chronicle.events

    @property
    def edits(self) -> list[tuple[float, Guidance | str]]:
        return edits_in(self.events)

    @property
    def is_from_log(self) -> bool:
        """Whether people played it, so that no strategy can play it again."""
        return self.strategy == FIELD_TEAM

    @property
    def complete(self) -> bool:
        return isinstance(self.events[-1], Ended)

    @property
    def end(self) -> float:
        """The time of the last event."""
        return self.events[-1].time

    def until(self, time: float) -> list[Event]:
        """The events up to and at that time."""
        return self.events[: max(bisect_right(self.events, time, key=lambda event: event.time), 1)]


def edits_in(events: Iterable[Event]) -> list[tuple[float, Guidance | str]]:
    """The minute of each edit, with its orders or its whole guidance, comments included."""
    return [(event.time, event.edit) for event in events if isinstance(event, Edited)]


def read_record(path: str | Path) -> Record:
    """A record that was cut short opens up to its last whole event. Any other fault raises `InputError`."""
    try:
        return _read(Path(path))
    except InputError as fault:
        raise InputError(str(fault), path) from None


def _read(path: Path) -> Record:
    found = list(frames_of(_content(path)))
    if not found or not found[0].whole:
        raise InputError("the record is cut short within its map and scenario, before the first event")
    if found[0].kind is not Kind.HEADER:
        raise InputError("the record is damaged: it has no map and scenario")
    pieces = [frame for frame in found if frame.kind is Kind.EVENTS]
    first = _unpacked(found[0].content, frames.MOST_BYTES)
    lines = _unpacked(b"".join(frame.content for frame in pieces), frames.MOST_BYTES - len(first))
    header, scenario = _set_up(first)
    briefing = scenario.briefing
    renumbering = Renumbering(header.roads, briefing.network)
    if header.revealed:
        scenario = replace(scenario, revealed=checked(header.revealed, briefing, renumbering))
    events = list(_events(lines, Decoder(briefing, renumbering)))
    if events and isinstance(events[-1], Ended) and not pieces[-1].whole:
        events.pop()  # A record is complete only if checksums vouch for all of it.
    # Every mission on a scenario opens alike, so even a record that was cut before its first event has one.
    events = events or [Mission(scenario, _Unasked(), seed=header.seed).events[0]]
    return Record(path, scenario, header.strategy, header.seed, fold(briefing, events), _bookmarks(found))


class _Unasked:
    def decide(self, view: View) -> Iterable[Intent]:
        return ()


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            opening = stream.read(2 * len(frames.FIRST_LINE))
            frames.check_first_line(opening)
            content = opening + stream.read(frames.MOST_BYTES)
    except OSError as fault:
        raise InputError(f"can't be read: {fault.strerror}") from None
    if len(content) > frames.MOST_BYTES:
        raise _too_large()
    return content


def _unpacked(packed: bytes, most_bytes: int) -> bytes:
    try:
        content = zlib.decompressobj().decompress(packed, most_bytes + 1)
    except zlib.error:
        raise InputError("the record is damaged: it can't be unpacked") from None
    if len(content) > most_bytes:
        raise _too_large()
    return content


def _too_large() -> InputError:
    return InputError(f"a record may hold {frames.MOST_BYTES >> 20} MB once unpacked, and this holds more")


def _parsed(content: bytes) -> Any:
    try:
        return json.loads(content.decode())
    except (ValueError, RecursionError):
        raise InputError("it holds broken JSON") from None


def _set_up(content: bytes) -> tuple[Header, Scenario]:
    try:
        header = Header.model_validate(_parsed(content))
        return header, build_scenario(header.scenario, ground_from_data(header.map), header.guidance)
    except (ValidationError, InputError) as fault:
        cause = first_fault(fault) if isinstance(fault, ValidationError) else fault
        raise InputError(f"in the record's map and scenario: {cause}") from None


def _events(lines: bytes, decoder: Decoder) -> Iterator[Event]:
    for serial, line in enumerate(BytesIO(lines)):
        if line.endswith(b"\n"):
            try:
                yield decoder.event(_parsed(line))
            except InputError as fault:
                raise InputError(f"event {serial}: {fault}") from None


def _bookmarks(found: Iterable[Frame]) -> tuple[Bookmark, ...]:
    bookmarks: list[Bookmark] = []
    for kind, content, whole in found:
        if whole and kind is Kind.ALL_BOOKMARKS:
            bookmarks = checked_bookmarks(_parsed(content))
        elif whole and kind is Kind.MORE_BOOKMARKS:
            bookmarks += checked_bookmarks(_parsed(content))
    return tuple(sorted(bookmarks, key=lambda bookmark: bookmark.time))
