"""The three kinds of patrol, as this layer knows them."""

from functools import partial

from rallypoint.scenarios.kinds import Genre
from rallypoint.scenarios.patrol import drafting, posts
from rallypoint.scenarios.patrol.building import build
from rallypoint.scenarios.patrol.schema import CheckpointsFile, OperationsFile, ToursFile

_COMMENTS = {
    "shifts": "Each shift has a fresh draw of posts, and one attack.",
    "reserves": "They wait at the base until the order `add unit`.",
    "attacker": "watchful, learning, erring or adding.",
    "entries": "Where an attacker can come in.",
    "sites": "The values are made up: put in your own, here or in a CSV file named by `targets_file`.",
    "tours": "A unit runs one whole tour in a shift. They may come from a `tours_file`.",
    "operations": "Each has a chance of stopping an attack, unless the attacker pays to circumvent it.",
}

GENRES = {
    kind: Genre(kind.title(), file, partial(build, posts_of), draft, sites, agents, _COMMENTS)
    for kind, file, posts_of, draft, sites, agents in (
        ("checkpoints", CheckpointsFile, posts.checkpoints, drafting.checkpoints, 15, 4),
        ("tours", ToursFile, posts.tours, drafting.tours, 24, 4),
        ("operations", OperationsFile, posts.operations, drafting.operations, 8, 6),
    )
}
