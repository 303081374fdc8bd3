"""A mission as lines of text."""

import sys
import time
from collections.abc import Iterable, Mapping
from typing import TextIO

from rallypoint.scenarios.model import Briefing
from rallypoint.scenarios.words import clock_time, figure
from rallypoint.simulator.events import Event
from rallypoint.simulator.facts import Mode
from rallypoint.simulator.kinds import kind_of
from rallypoint.simulator.mission import Mission
from rallypoint.simulator.telling import tell

SECONDS_A_MINUTE = 0.25
"""How long a simulated minute lasts for someone who watches in a terminal."""


def print_events(events: Iterable[Event], stream: TextIO) -> None:
    for event in events:
        if line := tell(event):
            print(f"{clock_time(event.time)}  {line}", file=stream)


def standing(briefing: Briefing, score: float, metrics: Mapping[str, float]) -> list[tuple[str, str]]:
    """The score and the kind's headlines, each under its label."""
    points = figure(score)
    if available := metrics.get("points_available"):
        points += f" of {figure(available)} ({score / available:.0%})"
    headlines = kind_of(briefing).headlines(metrics)
    return [("Score", points), *((each.label, f"{each.figure} {each.words}") for each in headlines)]


def print_rows(rows: Iterable[tuple[str, str]]) -> None:
    for label, text in rows:
        # A record may come from anyone, and a control character would give orders to the terminal.
        print(f"{label:12}{''.join(letter if letter.isprintable() else ' ' for letter in text)}")


def print_summary(mission: Mission) -> None:
    metrics = mission.metrics
    spent = {mode: metrics[f"minutes_{mode}"] for mode in Mode}
    shares = ", ".join(
        f"{minutes / sum(spent.values()):.0%} {mode}" for mode, minutes in spent.items() if minutes
    )
    print_rows(
        [*standing(mission.briefing, mission.score, metrics), ("Time", shares), ("Digest", mission.digest)]
    )


def play(mission: Mission) -> None:
    """Tell the mission as it goes, at a pace that can be followed if anyone is looking."""
    told = 0
    while not mission.ended:
        mission.run(mission.now + 1)
        print_events(mission.events[told:], sys.stdout)
        told = len(mission.events)
        if sys.stdout.isatty():
            time.sleep(SECONDS_A_MINUTE)
    print_summary(mission)
