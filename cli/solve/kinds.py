"""The kinds of problem that `rallypoint solve` takes."""

import typer

from rallypoint.cli.solve import checkpoints, circumvention, dcop, risk, schedules

solve = typer.Typer(
    help="Solve problems from files, without a mission.", rich_markup_mode=None, no_args_is_help=True
)
solve.command("risk")(risk.risk)
solve.command("schedules")(schedules.schedules)
solve.command("circumvention")(circumvention.circumvention)
solve.command("dcop")(dcop.dcop)
solve.command("checkpoints")(checkpoints.checkpoints)
