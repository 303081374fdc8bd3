"""The kinds of problem that `rallypoint solve` takes."""

import typer

from rallypoint.cli.solve import risk

solve = typer.Typer(
    help="Solve problems from files, without a mission.", rich_markup_mode=None, no_args_is_help=True
)
solve.command("risk")(risk.risk)
