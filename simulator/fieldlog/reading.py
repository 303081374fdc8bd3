"""Read a log's rows into entries: who did what, where, and at which minute of the exercise."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime, time, timedelta, tzinfo
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from rallypoint.maps.files import InputError
from rallypoint.maps.tables import BadRow, Column, Row, read_table
from rallypoint.simulator.fieldlog import clocks
from rallypoint.simulator.fieldlog.clocks import DateOrder, Stamp, read_stamp
from rallypoint.simulator.fieldlog.naming import Names, key
from rallypoint.simulator.fieldlog.words import Deed, Verb, read_deed

MINUTE = timedelta(minutes=1)

_SIMULATED = re.compile("^simulated:|simulated by rallypoint|simulated field log", re.IGNORECASE)
"""The word alone won't do, since a real team may well train for a simulated earthquake."""


def _column(name: str, synonyms: str, required: bool = False) -> Column:
    return Column(name, tuple(synonyms.split()), required)


COLUMNS = (
    _column("time", "timestamp datetime when clock localtime end endtime finished uhrzeit zeit heure hora"),
    _column("minute", "minutes elapsed min"),
    _column("date", "day datum fecha"),
    _column("started", "start starttime began begin"),
    _column("who", "name person agent member responder callsign unit team resource from wer qui", True),
    _column("role", "icsposition function"),
    _column("where", "site location place position ort lieu lugar"),
    _column("what", "action activity event deed notableactivities description message entry was", True),
    _column("details", "detail result findings"),
    _column("due", "deadline deadlines"),
    _column("to", "recipient"),
    _column("device", "logger loggedby"),
    _column("notes", "note remarks comment comments"),
)


@dataclass(frozen=True, slots=True)
class Hints:
    """What the log doesn't say of itself. Each is as its option gives it."""

    columns: Mapping[str, str] = field(default_factory=dict)
    aliases: Mapping[str, str] = field(default_factory=dict)
    offsets: Mapping[str, str] = field(default_factory=dict)
    start: str | None = None
    zone: str | None = None
    dates: DateOrder | None = None

    def clocks_ahead(self) -> dict[str, timedelta]:
        return {key(name): clocks.read_offset(text) for name, text in self.offsets.items()}


class Entry(NamedTuple):
    row: Row
    time: float
    started: float | None
    agents: tuple[str, ...]
    place: int | None
    """The junction, if the row names one."""
    goal: int | None
    """Where a departure is for, or where a delivery is from."""
    deed: Deed
    due: tuple[float, ...]

    @property
    def text(self) -> str:
        return ": ".join(filter(None, (self.row["what"], self.row["details"])))


class Log:
    """`entries` are in order of time. `fix` is any time on the tracks, which dates a log that has none."""

    def __init__(self, path: Path, names: Names, hints: Hints, fix: datetime | None) -> None:
        table = self._table = read_table(path, COLUMNS, hints.columns)
        if "time" not in table and "date" in table:
            table.places["time"] = table.places.pop("date")
        if "time" not in table and "started" in table:
            table.places["time"] = table.places["started"]
        if "time" not in table and "minute" not in table:
            raise InputError("no column is headed 'time': say which it is with --column time=HEADING")
        self.simulated = any(map(_SIMULATED.search, table.preamble))
        self.remarks: list[str] = []
        self.clocks_used: set[str] = set()
        self._names, self._hints, self._ahead = names, hints, hints.clocks_ahead()
        self._agents, self._place = cache(names.agents), cache(names.place)
        self._within = cache(names.place_within)
        self._read_stamp = cache(read_stamp)
        self._deed = cache(lambda text: read_deed(text, names.words, names.masks))
        self._elapsed = "time" not in table or bool(re.search(r"\(min", table.heading("time").lower()))
        self._clock = "time" if "time" in table else "minute"
        table.sift(self._cast)
        self._set_calendar(fix)
        self.entries, self.bad = table.sift(self._entry)
        if not self.entries and not self.bad:
            raise InputError("the log has no rows below its header")
        self._put_in_order()

    @property
    def began(self) -> datetime | None:
        local = self.start.astimezone(self._zone)
        return None if not self._dated else local if self._zoned else local.replace(tzinfo=None)

    def _cast(self, row: Row) -> None:
        if row["role"] and row["who"] and len(self._names.agents(row["role"])) == 1:
            self._names.cast(row["who"], row["role"])

    def _set_calendar(self, fix: datetime | None) -> None:
        hints, table = self._hints, self._table
        timed = [] if self._elapsed else table.sift(lambda row: (row, self._stamp(row, "time")))[0]
        given = read_stamp(hints.start) if hints.start else None
        stamps = [*([given] if given else []), *(stamp for _, stamp in timed)]
        self._order = hints.dates or clocks.settle_order(stamp.day for stamp in stamps)
        zone = clocks.read_zone(hints.zone) if hints.zone else clocks.zone_in(table.heading(self._clock))
        zone = zone or next((stamp.zone for stamp in stamps if stamp.zone), None)
        if fix and not (zone and stamps):
            need = "the log's time zone with --zone, such as Europe/Berlin" if stamps else "--start"
            raise InputError(f"tracks are timed in UTC, so to match them give {need}")
        self._zone: tzinfo = zone or UTC
        self._zoned, self._dated = bool(zone), bool(fix) or any(stamp.day for stamp in stamps)
        self._anchor = self._first_anchor(stamps, fix)
        self._moments: dict[int, datetime] = {}
        first = self._anchor
        if not self._elapsed:
            table.sift(self._date)
        self.start = self._moment(given, first) if given else self._own_start([row for row, _ in timed])

    def _first_anchor(self, stamps: list[Stamp], fix: datetime | None) -> datetime:
        """A moment within half a day of the first rows."""
        for stamp in stamps:
            try:
                return clocks.on_day(stamp, clocks.read_date(stamp.day, self._order), self._zone)
            except InputError:
                continue
        middle = clocks.middle_of([stamp.clock for stamp in stamps]) if stamps else timedelta()
        if fix:
            return clocks.nearest_to(Stamp("", middle, None), fix, self._zone)
        return datetime.combine(clocks.NO_DATE, time(), self._zone) + middle

    def _own_start(self, rows: list[Row]) -> datetime:
        rows = [row for row in rows if row.number in self._moments]
        opening = [row for row in rows if self._is_start(row)]
        if not rows:
            return self._anchor
        first = min(opening or rows, key=lambda row: self._moments[row.number])
        if not opening:
            self.remarks.append(f"Minute 0 is taken to be the earliest row, {first.number}; --start sets it")
        moment = self._moments[first.number]
        try:
            return moment if opening else min(moment, self._other(first, "started", moment) or moment)
        except InputError:
            return moment

    def _is_start(self, row: Row) -> bool:
        try:
            return self._deed(row["what"]).verb is Verb.START
        except InputError:
            return False

    def _stamp(self, row: Row, column: str) -> Stamp:
        return self._read_stamp(row.text(column), row["date"])

    def _moment(self, stamp: Stamp, near: datetime) -> datetime:
        if stamp.day:
            return clocks.on_day(stamp, clocks.read_date(stamp.day, self._order), self._zone)
        return clocks.nearest_to(stamp, near, self._zone)

    def _error(self, row: Row) -> timedelta:
        """How far ahead the clock was by which the row was timed."""
        if not self._ahead or (name := key(row["device"] or row["who"])) not in self._ahead:
            return timedelta()
        self.clocks_used.add(name)
        return self._ahead[name]

    def _date(self, row: Row) -> datetime:
        """A row with no date of its own is within half a day of the last that has one."""
        if row.number not in self._moments:
            stamp = self._stamp(row, "time")
            moment = self._moment(stamp, self._anchor)
            self._anchor = moment if stamp.day else self._anchor
            self._moments[row.number] = moment - self._error(row)
        return self._moments[row.number]

    def _other(self, row: Row, column: str, near: datetime) -> datetime | None:
        return self._moment(read_stamp(row[column]), near) - self._error(row) if row[column] else None

    def _times(self, row: Row) -> tuple[float, float | None, tuple[float, ...]]:
        dues = [each.strip() for each in re.split(r"[;|]|, ", row["due"]) if each.strip()]
        if self._elapsed:
            error = self._error(row) / MINUTE
            started = row.real("started") - error if row["started"] else None
            if not all(re.fullmatch(r"\d{1,6}([.,]\d+)?", each) for each in dues):
                raise InputError(f"due should be minutes, as the times are, not {row['due'][:40]!r}")
            return row.real(self._clock) - error, started, tuple(float(e.replace(",", ".")) for e in dues)
        moment = self._date(row)
        began = self._other(row, "started", moment)
        due = tuple((self._moment(read_stamp(each), moment) - self.start) / MINUTE for each in dues)
        return (moment - self.start) / MINUTE, (began - self.start) / MINUTE if began else None, due

    def _entry(self, row: Row) -> Entry:
        minute, started, due = self._times(row)
        if started is not None and started > minute:
            raise InputError("it ends before it starts")
        text = f"{row.text('what')} {row['details']}".strip()
        deed = self._deed(text) if not self._is_start(row) else self._deed(row["what"])
        if deed.verb is Verb.START:
            return Entry(row, minute, None, (), None, None, deed, ())
        self._cast(row)
        agents = self._agents(row["who"] or row["role"] or row.text("who"))
        place, goal = self._place(row["where"]) if row["where"] else None, None
        if deed.verb is Verb.LEAVE:
            goal = self._within(text, "for to towards")
            if goal is None and deed.says(r" (for|to) \d"):
                goal = self._place(re.split(r" (?:for|to) ", row["what"], flags=re.IGNORECASE)[-1])
            if goal is None and deed.says(r"^(en ?route|head|going|return)|\b(for|to)$"):
                place, goal = None, place
        elif deed.verb is Verb.DELIVER:
            goal = self._within(text, "from")
        if place is None and deed.verb not in (Verb.NOTE, Verb.PAUSE):
            after = {Verb.ARRIVE: "", Verb.DELIVER: "at to", Verb.LEAVE: "left from"}
            place = self._within(text, after.get(deed.verb, "at in from"))
        return Entry(row, minute, started, agents, place, goal, deed, due)

    def _put_in_order(self) -> None:
        """Rows of one time keep the file's order from place to place, and a deed's natural one at each."""
        steps = [after.time - before.time for before, after in pairwise(self.entries)]
        if sum(step < 0 for step in steps) > sum(step > 0 for step in steps):
            self.entries.reverse()  # The newest is at the top.
        first: dict[tuple[float, int | None], int] = {}
        for index, entry in enumerate(self.entries):
            first.setdefault((entry.time, entry.place), index)
        self.entries.sort(key=lambda e: (e.time, first[e.time, e.place], e.deed.begun, e.deed.verb.value))

    def set_aside(self, minutes: float) -> list[BadRow]:
        """Take out the entries from before the start or after the end, which a record can't hold."""
        late = f"after the end at minute {minutes:g}, which --set minutes=N moves"
        outside = [
            entry.row.bad(f"minute {entry.time:.1f} is {'before the start' if entry.time < 0 else late}")
            for entry in self.entries
            if not 0 <= entry.time <= minutes
        ]
        self.entries = [entry for entry in self.entries if 0 <= entry.time <= minutes]
        return outside
