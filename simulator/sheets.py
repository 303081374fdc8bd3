"""Tables and plots as plain data. A kind of mission fills them, and the window and the report draw them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Generic, NamedTuple

from rallypoint.simulator.events import Event
from rallypoint.simulator.picture import Picture
from rallypoint.simulator.strategy import B


@dataclass(frozen=True, slots=True)
class Moment(Generic[B]):
    """A mission at one time, as somebody sees it."""

    briefing: B
    known: Picture
    events: Sequence[Event]
    """In order, and none later than `now`."""
    now: float
    selected: tuple[str, ...] = ()
    """The agents that the commander has picked out in the window."""


class Tone(StrEnum):
    PLAIN = "plain"
    GOOD = "good"
    WARNING = "warning"
    BAD = "bad"
    MUTED = "muted"


class Row(NamedTuple):
    cells: tuple[str | float, ...]
    tone: Tone = Tone.PLAIN
    site: str | None = None
    agent: str | None = None
    """What a click on the row selects."""


class Table(NamedTuple):
    columns: tuple[str, ...]
    rows: Sequence[Row]
    note: str = ""


class Stroke(StrEnum):
    LINE = "line"
    DASHES = "dashes"
    STEPS = "steps"
    POINTS = "points"
    BARS = "bars"


class Series(NamedTuple):
    name: str
    xs: Sequence[float]
    ys: Sequence[float]
    stroke: Stroke = Stroke.LINE
    band: tuple[Sequence[float], Sequence[float]] | None = None
    """The low and the high edge of a shaded band, at each x."""
    agent: str | None = None
    """Whose colour it takes, if anyone's."""
    tone: Tone | None = None
    """Or else a colour with a meaning."""


class Plot(NamedTuple):
    x_label: str
    y_label: str
    series: Sequence[Series]
    log_x: bool = False
    log_y: bool = False
    note: str = ""


class Sheet(NamedTuple, Generic[B]):
    title: str
    fill: Callable[[Moment[B]], Table | Plot]
    """It is called a few times a second while the sheet is on show."""


class Headline(NamedTuple):
    """Such as ("Casualties", "7", "of 9 delivered in time")."""

    label: str
    figure: str
    words: str
