"""Which agent and which place a log's names stand for."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from functools import cached_property

from scipy.spatial import KDTree

from rallypoint.maps.files import InputError
from rallypoint.maps.frame import Frame
from rallypoint.maps.positions import read_position
from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.scenarios.words import agent_in_words
from rallypoint.simulator.exports.source import frame_of
from rallypoint.simulator.fieldlog.words import plain
from rallypoint.simulator.strategy import POST

FARTHEST_METRES = 2000.0
LONGEST_NAME_WORDS = 8

_POST = (POST, "post", "cp", "icp", "command", "commander", "control", "base", "hq", "instructor")
_SEPARATOR = re.compile(r"[,;+&/]|\band\b|\bwith\b", re.IGNORECASE)
_METRES = re.compile(r"x (-?[\d.]{1,20}) m,? y (-?[\d.]{1,20}) m.*")


def key(name: str) -> str:
    """The one spelling of `Site 3`, `site_03` and `site3`."""
    return re.sub(r"\b0+(?=\d)", "", re.sub(r"(?<=[a-z])(?=\d)", " ", plain(name)))


def _masks(briefing: RescueBriefing) -> dict[str, str]:
    """The scenario's names, longest first, each with a word that says no more than what it names."""
    masks: dict[str, str] = {}
    for site in briefing.sites.values():
        if title := plain(site.title):
            masks |= {f"{word} {title}": f"{word} there" for word in ("at", "for", "to", "from", "at the")}
        for problem in (each for station in site.stations.values() for each in station.possible.values()):
            masks |= {plain(problem.name): "fault", **{plain(f"by {o.name}"): "so" for o in problem.options}}
    return dict(sorted(masks.items(), key=lambda mask: -len(mask[0])))


class Names:
    """`aliases` maps the team's own names to the scenario's. Those that name neither are words for deeds."""

    def __init__(self, briefing: RescueBriefing, aliases: Mapping[str, str]) -> None:
        self._briefing = briefing
        self.frame: Frame = frame_of(briefing)
        self._agents = dict.fromkeys(_POST, POST)
        for agent in briefing.team:
            self._agents[key(agent.replace("_specialist", ""))] = agent
        if "medical" in self._agents:
            self._agents["medic"] = self._agents["medical"]
        self._agents |= {key(form): each for each in briefing.team for form in (agent_in_words(each), each)}
        self._places = dict.fromkeys(("base", POST), briefing.base)
        hospitals = [site.junction for site in briefing.sites.values() if site.hospital]
        if len(hospitals) == 1:
            self._places["hospital"] = hospitals[0]
        self._places |= {key(site.title): site.junction for site in briefing.sites.values() if site.title}
        self._places |= {key(site.name): site.junction for site in briefing.sites.values()}
        self.masks = _masks(briefing)
        self.people: dict[str, str] = {}
        self.words: dict[str, str] = {}
        for name, meaning in aliases.items():
            if key(meaning) in self._places:
                self._places[key(name)] = self._places[key(meaning)]
            if key(meaning) in self._agents:
                self.cast(name, meaning)
            elif key(meaning) not in self._places:
                self.words[plain(name)] = plain(meaning)

    def cast(self, person: str, role: str) -> None:
        """The person plays that role in every row."""
        agent = self.agent(role)
        if key(person) not in self._agents:
            self.people.setdefault(agent, person)
        if self._agents.setdefault(key(person), agent) != agent:
            raise InputError(f"{person[:40]} is {self._agents[key(person)]} elsewhere, and here is {agent}")

    def knows(self, name: str) -> bool:
        return key(name) in self._agents

    def agent(self, name: str) -> str:
        if not self.knows(name):
            near = get_close_matches(key(name)[:40], self._agents, 1)
            like = self._agents[near[0]] if near else next(iter(self._briefing.team))
            raise InputError(
                f"nobody in the team is called {name[:40]!r}: add a column of roles, "
                f"or say who it is, as in --alias '{name[:40]}={like}'"
            )
        return self._agents[key(name)]

    def agents(self, text: str) -> tuple[str, ...]:
        """Those of a cell such as `medic and survey 1`, in its order."""
        if self.knows(text):
            return (self.agent(text),)
        if key(text) in ("all", "everyone"):
            return tuple(self._briefing.team)
        names = [name.strip() for name in _SEPARATOR.split(text) if name.strip()] or [text]
        return tuple(dict.fromkeys(map(self.agent, names)))

    def place(self, text: str) -> int:
        """The junction of a site's name, title or number, or the nearest to a position."""
        for name in (key(text), f"site {key(re.sub(r'[.,]0+$', '', text))}"):
            if name in self._places:
                return self._places[name]
        if (named := self.place_within(text)) is not None:
            return named
        try:
            local = _METRES.fullmatch(text.lower())
            position = (float(local[1]), float(local[2])) if local else read_position(text, self.frame)
        except ValueError:
            near = get_close_matches(key(text)[:40], self._places, 1) or [next(iter(self._briefing.sites))]
            raise InputError(
                f"{text[:40]!r} is neither a site nor a position: "
                f"say which site it is, as in --alias '{text[:40]}={near[0]}'"
            ) from None
        metres, junction = self._junctions.query(position)
        if metres > FARTHEST_METRES:
            raise InputError(
                f"{text[:40]!r} is {metres / 1000:,.0f} km from the map's roads: latitude comes first"
            )
        return int(junction)

    def place_within(self, text: str, after: str = "") -> int | None:
        """The first place that the text names, straight after one of the words in `after` if it has any."""
        words = key(text).split()
        for first in range(len(words)):
            if not after or (first and words[first - 1] in after.split()):
                start = first + (words[first] == "the")
                for last in range(min(start + LONGEST_NAME_WORDS, len(words)), start, -1):
                    if (junction := self._places.get(" ".join(words[start:last]))) is not None:
                        return junction
        return None

    @cached_property
    def _junctions(self) -> KDTree:
        return KDTree(self._briefing.network.positions)
