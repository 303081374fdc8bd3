"""`rallypoint new`."""

import re
import shlex
from pathlib import Path
from typing import Annotated, Literal

import typer

from rallypoint.cli.options import AsJson, print_json
from rallypoint.maps.files import InputError

_DEGREES = r"\s*([+-]?\d+(?:\.\d*)?)\s*"


def new(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to write the exercise.")],
    map_file: Annotated[Path, typer.Option("--map", metavar="FILE", help="An OpenStreetMap extract.")],
    kind: Annotated[
        str, typer.Option(metavar="K", help="The kind of mission. See `rallypoint list`.")
    ] = "rescue",
    sites: Annotated[int | None, typer.Option(metavar="N", help="How many sites. For rescue, 12.")] = None,
    agents: Annotated[int | None, typer.Option(metavar="N", help="How many agents. For rescue, 8.")] = None,
    seed: Annotated[
        int, typer.Option(metavar="N", help="Another seed lays the exercise out another way.")
    ] = 0,
    around: Annotated[str | None, typer.Option(metavar="LAT,LON", help="The middle of the area.")] = None,
    radius: Annotated[float | None, typer.Option(metavar="KM", help="The size of the area.")] = None,
    travel: Annotated[
        Literal["drive", "walk", "all"], typer.Option(case_sensitive=False, help="How the team moves.")
    ] = "drive",
    as_json: AsJson = False,
) -> None:
    """Generate a playable exercise on a map."""
    from rallypoint.maps.ground import Travel
    from rallypoint.scenarios.generating import generate
    from rallypoint.scenarios.kinds import genre_of
    from rallypoint.scenarios.words import counted

    middle = _read_place(around) if around is not None else None
    generate(
        folder,
        map_file,
        kind=kind,
        sites=sites,
        agents=agents,
        seed=seed,
        around=middle,
        radius_km=radius,
        travel=Travel(travel),
    )
    if as_json:
        print_json({"folder": str(folder)})
    else:
        genre = genre_of(kind)
        sizes = f"{sites or genre.sites} sites and {counted(agents or genre.agents, 'agent')}"
        print(f"Wrote an exercise of the {kind.lower()} kind, with {sizes}. To play it:")
        print(f"    rallypoint open {shlex.quote(str(folder))}")


def _read_place(text: str) -> tuple[float, float]:
    found = re.fullmatch(f"{_DEGREES}[,; ]{_DEGREES}", text.replace("−", "-"))
    if not found:
        raise InputError(f"--around takes a latitude and a longitude, such as 43.738,7.424, not {text!r}")
    return float(found[1]), float(found[2])
