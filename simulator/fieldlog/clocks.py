"""Dates and times as people write them, and the minute of the exercise that each stands for.

Nothing is guessed: a date that can be read two ways is refused, with the option that settles it.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from enum import StrEnum
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from rallypoint.maps.files import InputError
from rallypoint.simulator.fieldlog.words import plain

DAY = timedelta(days=1)
NO_DATE = date(2000, 1, 1)
"""The day on which an exercise falls if nothing gives it one."""

_SPREADSHEET_EPOCH = datetime(1899, 12, 30)
_SERIAL = re.compile(r"[3-6]\d{4}([.,]\d+)?|0[.,]\d{3,}")
_ZONE = r"z|(?:utc|gmt)? ?[+-]\d\d?(?::?\d\d)?|utc|gmt"
_HALF = r"(?: ?(?P<half>[ap])\.? ?m\b\.?)?(?: ?(?:hrs?|h|uhr)\b)?"
_CLOCKS = [
    re.compile(rf"{clock}{_HALF}(?: ?(?P<zone>{_ZONE})(?!\S))?")
    for clock in (
        r"(?<![\d:+])(?P<h>\d\d?) ?[:h] ?(?P<m>\d\d)(?::(?P<s>\d\d(?:[.,]\d+)?))?(?!\d)",
        r"(?<![^ t])(?P<h>\d\d?)\.(?P<m>\d\d)(?:\.(?P<s>\d\d))?(?=[^\d.]*$)",
        r"(?:^|(?<=\dt)|(?<=\d{4} )|(?<=\d\d[-/.]\d\d ))(?P<h>\d\d?)(?P<m>\d\d)(?P<s>\d\d)?(?=[^\d./-]*$)",
    )
]
_MONTHS = (
    *("jan ene gen", "feb fev", "mar mrz", "apr avr abr", "may mai mag", "jun juin giu"),
    *("jul juil lug", "aug aou ago", "sep set", "oct okt ott", "nov", "dec dez dic"),
)
_WEEKDAY = re.compile(r"\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th|t)\b|\b(of|at|de)\b")
_SECONDS = {"h": 3600, "m": 60, "s": 1}


class DateOrder(StrEnum):
    dmy = "dmy"
    mdy = "mdy"
    ymd = "ymd"


class Stamp(NamedTuple):
    """A time as one cell gives it. The date is still text, since the other rows may settle how to read it."""

    day: str
    clock: timedelta
    zone: tzinfo | None


def read_stamp(text: str, day: str = "") -> Stamp:
    """`day` is the cell of a separate column of dates, if there is one."""
    cell = " ".join(text[:100].lower().replace("−", "-").split())
    if _SERIAL.fullmatch(cell):
        days, seconds = divmod(round(float(cell.replace(",", ".")) * 86_400), 86_400)
        return Stamp(str(days) if days else day, timedelta(seconds=seconds), None)
    found = next(filter(None, (pattern.search(cell) for pattern in _CLOCKS)), None)
    if found:
        hours, minutes, rest = int(found["h"]), int(found["m"]), float((found["s"] or "0").replace(",", "."))
        if found["half"] and 1 <= hours <= 12:
            hours = hours % 12 + 12 * (found["half"] == "p")
        clock = timedelta(hours=hours, minutes=minutes, seconds=rest)
        if clock <= DAY and minutes < 60 and rest < 60:
            around = f"{cell[: found.start()]} {cell[found.end() :]}".strip(" ,")
            # A spreadsheet gives a bare time this date.
            around = "" if re.search(r"1899|1900", around) else around
            return Stamp(around or day, clock, read_zone(found["zone"]) if found["zone"] else None)
    raise InputError(f"{text[:40]!r} is not a time, such as 09:42 or 2024-05-18 09:42:10")


def read_zone(text: str) -> tzinfo:
    """A name such as Europe/Berlin, or an offset from UTC."""
    if re.fullmatch(_ZONE, cell := text.strip().lower()):
        if not (found := re.search(r"([+-])(\d\d?):?(\d\d)?$", cell)):
            return UTC
        if (ahead := timedelta(hours=int(found[2]), minutes=int(found[3] or 0))) < DAY:
            return timezone(-ahead if found[1] == "-" else ahead)
    for name in (text.strip(), text.strip().title()):
        with suppress(ZoneInfoNotFoundError, ValueError, OSError):
            return ZoneInfo(name)
    raise InputError(f"{text[:40]!r} is not a time zone, such as Europe/Berlin, UTC or +02:00")


def zone_in(heading: str) -> tzinfo | None:
    """The zone of a heading such as `Time (UTC+2)`."""
    if found := re.search(r"[(\[](.+)[)\]]", heading):
        with suppress(InputError):
            return read_zone(found[1])
    return None


def read_offset(text: str) -> timedelta:
    """How far a clock is ahead: `90s`, `-2m`, `1h5m` or `+1:30`, which is minutes and seconds."""
    cell = re.sub(r"(\d+):(\d\d)$", r"\1m\2s", text.lower().replace(" ", "").replace(",", "."))
    part = r"(\d{1,6}(?:\.\d+)?)([hms])(?:ours?|in|ec)?"
    if not re.fullmatch(rf"[+-]?(?:{part})+", cell):
        raise InputError(f"--offset takes a time with its unit, such as 90s or -2m, not {text[:40]!r}")
    seconds = sum(float(amount) * _SECONDS[unit] for amount, unit in re.findall(part, cell))
    return timedelta(seconds=-seconds if cell.startswith("-") else seconds)


@lru_cache(maxsize=256)
def _readings(text: str) -> dict[DateOrder, date]:
    """The date that the text is, under each order in which it is one."""
    cell = _WEEKDAY.sub(" ", plain(re.sub(r"[ T]0?0:00(:00)?$", "", text[:100])))
    if _SERIAL.fullmatch(cell):
        return dict.fromkeys(DateOrder, (_SPREADSHEET_EPOCH + int(cell) * DAY).date())
    parts = re.findall(r"\d+|[a-z]+", re.sub(r"^(\d{4})(\d\d)(\d\d)\s*$", r"\1 \2 \3", cell))
    if len(parts) != 3:
        return {}
    named = [index for index, part in enumerate(parts) if part.isalpha()]
    settled = "ymd" if len(parts[0]) == 4 and parts[0].isdigit() else named and ("dmy" if named[0] else "mdy")
    found = {}
    for order in DateOrder:
        year, month, day = (parts[(settled or order).index(letter)] for letter in "ymd")
        with suppress(ValueError, OverflowError):
            if len(year) in (2, 4) and 1970 <= (full := int(year) + 2000 * (len(year) == 2)) < 3000:
                found[order] = date(full, _month(month), int(day))
    return found


def _month(text: str) -> int:
    for number, names in enumerate(_MONTHS, 1):
        if text.startswith(tuple(names.split())):
            return number
    return int(text)


def read_order(text: str) -> DateOrder:
    if text.lower() not in list(DateOrder):
        raise InputError(f"--dates takes dmy, mdy or ymd, not {text[:40]!r}")
    return DateOrder(text.lower())


def settle_order(days: Iterable[str]) -> DateOrder:
    """The order that fits most of the dates. The year comes first only where it has four digits."""
    texts = list(dict.fromkeys(filter(None, days)))
    fits = Counter(order for text in texts for order in _readings(text))
    if fits[DateOrder.dmy] == fits[DateOrder.mdy]:
        for text in texts:
            one, other = (_readings(text).get(order) for order in (DateOrder.dmy, DateOrder.mdy))
            if one and other and one != other:
                raise InputError(
                    f"the date {text!r} could be {one.day} {one:%B} or {other.day} {other:%B}: "
                    "say which with --dates dmy or --dates mdy"
                )
    return DateOrder.mdy if fits[DateOrder.mdy] > fits[DateOrder.dmy] else DateOrder.dmy


def read_date(text: str, order: DateOrder) -> date:
    if order not in _readings(text):
        cause = f"in the order {order}, as the others are" if _readings(text) else "such as 2024-05-18"
        raise InputError(f"{text[:40]!r} is not a date {cause}")
    return _readings(text)[order]


def read_moment(text: str) -> datetime:
    """One date and time, as an option gives it."""
    stamp = read_stamp(text)
    if len(days := set(_readings(stamp.day).values())) != 1:
        raise InputError(
            f"--start takes a date and a time, such as '2024-05-18 09:00+02:00', not {text[:40]!r}"
        )
    return datetime.combine(days.pop(), time(), stamp.zone) + stamp.clock


def on_day(stamp: Stamp, day: date, zone: tzinfo) -> datetime:
    """In UTC, so that differences hold across a change of the clocks."""
    local = datetime.combine(day, time(), stamp.zone or zone) + stamp.clock
    if local.utcoffset() != local.replace(fold=1).utcoffset():
        raise InputError(f"the clocks changed about {local:%H:%M}: add its offset, as in {local:%H:%M%z}")
    return local.astimezone(UTC)


def nearest_to(stamp: Stamp, moment: datetime, zone: tzinfo) -> datetime:
    """The time of day, on whichever date brings it nearest to the moment."""
    local = moment.astimezone(stamp.zone or zone)
    passed = local - local.replace(hour=0, minute=0, second=0, microsecond=0)
    return on_day(stamp, local.date() + round((passed - stamp.clock) / DAY) * DAY, zone)


def middle_of(clocks: Sequence[timedelta]) -> timedelta:
    """The time of day amid some. The longest silence is before the exercise, so midnight may fall within."""
    marks = sorted(clock % DAY for clock in clocks)
    before, after = max(pairwise([marks[-1] - DAY, *marks]), key=lambda pair: pair[1] - pair[0])
    return (after + before + DAY) / 2
