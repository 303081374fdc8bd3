"""Write a mission's events as a table."""

from collections.abc import Iterator
from pathlib import Path

from rallypoint.maps.tables import Cell, write_table
from rallypoint.simulator.chronicle import Chronicle
from rallypoint.simulator.exports.source import Source
from rallypoint.simulator.facts import Track, Whereabouts
from rallypoint.simulator.records.names import NAMES
from rallypoint.simulator.telling import agents_of, tell

HEADER = ("minute", "time", "event", "agents", "site", "position", "score", "words")


def write_events(path: Path, source: Source) -> None:
    """A row for each event that changes the field or has words. The place is its first agent's."""
    write_table(path, HEADER, _rows(source))


def _rows(source: Source) -> Iterator[tuple[Cell, ...]]:
    briefing, chronicle = source.scenario.briefing, Chronicle()
    for event in source.events:
        chronicle.add(event)
        if not ((words := tell(event)) or event.physical):
            continue
        agents, site, position = agents_of(event), None, None
        if where := chronicle.field.find(Whereabouts, agents[0] if agents else ""):
            track = chronicle.field.find(Track, where.name)
            if where.legs and track and track.times[0] == where.since < event.time:
                position = track.position(briefing.network, event.time)
            else:
                site, position = (
                    briefing.site_at.get(where.junction),
                    briefing.network.positions[where.junction],
                )
        yield (
            round(event.time, 4),
            source.stamp(event.time) if source.began else None,
            NAMES[type(event)],
            " ".join(agents),
            site.name if site else None,
            source.position(position) if position else None,
            chronicle.score,
            words,
        )
