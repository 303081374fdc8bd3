"""Rescue as a kind of scenario."""

from rallypoint.scenarios.kinds import Genre
from rallypoint.scenarios.rescue.building import build
from rallypoint.scenarios.rescue.generating import draft
from rallypoint.scenarios.rescue.schema import RescueFile

_COMMENTS = {
    "team": "A major skill includes the minor one. `survey` surveys a station of any trade.",
    "sites": "A site with a population has casualties, and gas, power and water substations.",
    "defaults": "What a site leaves out comes from here. Damage is a number of problems.",
    "durations": "These sections show the defaults. Add `problems` to replace the standard repairs.",
    "mishaps": "The chance of each on any one survey.",
    "roads": "Hidden blocks, each road's lasting slow-down, and each trip's pace.",
    "doctrine": "How long to wait for a colleague, and how much delay an agent's release may cost.",
}
_RANGE_KEYS = frozenset({"casualties", "damage", "minutes", "deadlines", "durations"})

GENRES = {
    "rescue": Genre(
        "Rescue", RescueFile, build, draft, sites=12, agents=8, comments=_COMMENTS, ranges=_RANGE_KEYS
    )
}
