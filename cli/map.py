"""`rallypoint map`."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from rallypoint.cli.options import AsJson, print_json

if TYPE_CHECKING:
    from rallypoint.maps.layers import Layer

Crs = Annotated[
    str | None,
    typer.Option(
        "--crs",
        metavar="SYSTEM",
        help="The coordinates' true system: a code like EPSG:32632, 'local' for plain metres, or 'latlon'.",
    ),
]
Join = Annotated[
    float | None,
    typer.Option("--join", metavar="METRES", help="Join a loose end to a line this near. By default, 2."),
]
Columns = Annotated[
    list[str] | None,
    typer.Option(
        "--column", metavar="NAME=HEADING", help="Say which column of a table is which. Repeatable."
    ),
]


def read_given_layers(
    files: list[Path], crs: str | None, join: float | None, columns: list[str] | None
) -> "Layer":
    from rallypoint.maps.layers import JOIN_METRES
    from rallypoint.maps.reading import read_layers
    from rallypoint.maps.tables import read_mapping

    metres = JOIN_METRES if join is None else join
    return read_layers(files, crs=crs, join_metres=metres, columns=read_mapping(columns or ()))


def map_(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="A map in any format, or several layers of one.")
    ],
    travel: Annotated[
        Literal["drive", "walk", "all"], typer.Option(case_sensitive=False, help="Which roads to count.")
    ] = "drive",
    crs: Crs = None,
    join: Join = None,
    columns: Columns = None,
    positions: Annotated[
        Literal["latlon", "utm", "mgrs"], typer.Option(case_sensitive=False, help="How to show positions.")
    ] = "latlon",
    as_json: AsJson = False,
) -> None:
    """Read a map and describe it, before anything is pruned."""
    from rallypoint.maps.ground import Travel
    from rallypoint.maps.positions import Notation, show_position
    from rallypoint.maps.reading import describe

    ground = read_given_layers(files, crs, join, columns).ground
    found = describe(ground, Travel(travel))
    if as_json:
        print_json(asdict(found))
        return
    print(f"Roads       {found.road_km:,.1f} km ({travel})")
    print(f"Components  {found.components:,}")
    print(f"Buildings   {found.buildings:,}")
    print(f"Points      {found.points:,}")
    west, south, east, north = ground.bounds
    middle = (west + east) / 2, (south + north) / 2
    print(f"Middle      {show_position(middle, ground.frame, Notation(positions))}")
    if ground.credit:
        print(f"Credit      {ground.credit}")
    for warning in found.warnings:
        print(f"warning: {warning}")
