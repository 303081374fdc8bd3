"""Generate a playable exercise of any kind, on any map."""

from collections.abc import Callable
from pathlib import Path
from random import Random

from rallypoint.maps.files import InputError
from rallypoint.maps.ground import Ground, Travel
from rallypoint.maps.layers import Layer
from rallypoint.maps.reading import read_layers
from rallypoint.scenarios import marks, siting
from rallypoint.scenarios.file.saving import MAP_FILE, check_free, save_exercise
from rallypoint.scenarios.file.schema import LARGEST_SEED, MOST_AGENTS, MOST_SITES, VERSION
from rallypoint.scenarios.kinds import Request, genre_of
from rallypoint.scenarios.loading import build_scenario
from rallypoint.scenarios.values import Fault, fold


def generate(
    folder: str | Path,
    ground: str | Path | Ground | Layer,
    *,
    kind: str = "rescue",
    sites: int | None = None,
    agents: int | None = None,
    seed: int = 0,
    around: tuple[float, float] | None = None,
    radius_km: float | None = None,
    box: siting.Box | None = None,
    travel: Travel = Travel.drive,
    warn: Callable[[str], object] = lambda warning: None,
) -> Path:
    """Write a scenario file, its map and any guidance into the folder, and return the folder.

    `ground` is a map or its file. The exercise covers `box` (west, south, east, north, in local metres), or
    `radius_km` about `around` (latitude, longitude), or an area of its own choosing. It raises `InputError`
    and leaves nothing behind if it can't be made, and never replaces a file. Points marked on the map
    become sites, and `warn` is told of any that don't.
    """
    folder, travel, dice = Path(folder), Travel(travel), Random(f"exercise {seed}")
    try:
        genre = genre_of(kind)
    except Fault as fault:
        raise InputError(fault.cause) from None
    if sites is not None:
        _within("the number of sites", sites, 2, MOST_SITES)
    agents = _within("the number of agents", genre.agents if agents is None else agents, 1, MOST_AGENTS)
    check_free(folder)
    if isinstance(ground, Ground):
        ground = Layer(ground)
    layer = ground if isinstance(ground, Layer) else read_layers([ground])
    file, wish = layer.file, siting.Wish(around, radius_km, box)
    try:
        part, spots, sites, marked, casualties = marks.plot(
            layer, travel, sites, genre.sites, dice, wish, warn
        )
        draft = genre.draft(Request(part, spots, travel, sites, agents, dice, marked, casualties))
    except (InputError, Fault) as fault:
        raise InputError(fault.cause, file) from None
    place = file.name.partition(".")[0].replace("_", " ").replace("-", " ").title() if file else ""
    data = {
        "version": VERSION,
        "kind": fold(kind),
        "title": f"{genre.title} in {place}" if place else f"{genre.title} exercise",
        "description": f"{sites} sites for a team of {agents}, generated from seed {seed}.",
        "map": MAP_FILE,
        "travel": travel.value,
        "ground_seed": seed % LARGEST_SEED,
    } | draft.data
    if draft.guidance is None:  # Guidance was planned on the built exercise, which proves that it builds.
        build_scenario(data, part)
    save_exercise(folder, data, part, draft.guidance)
    return folder


def _within(what: str, count: int, least: int, most: int) -> int:
    if not least <= count <= most:
        raise InputError(f"{what} must be from {least} to {most:,}, not {count:,}")
    return count
