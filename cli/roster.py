"""`rallypoint export --roster`."""

from pathlib import Path
from random import Random, SystemRandom
from typing import Annotated

import typer

from rallypoint.cli.outputs import check_outputs
from rallypoint.maps.files import InputError

USUAL_SHIFTS = 21
MOST_ROWS = 1_000_000

RosterTo = Annotated[
    Path | None, typer.Option("--roster", metavar="FILE", help="Draw a patrol's next shifts, as CSV.")
]
Shifts = Annotated[
    int | None, typer.Option("--shifts", metavar="N", help=f"How many for the roster, if not {USUAL_SHIFTS}.")
]
RosterSeed = Annotated[
    int | None,
    typer.Option("--seed", metavar="N", help="Draw a roster that can be repeated, and so predicted."),
]


def write_roster(source: str, to: Path, shifts: int | None, seed: int | None) -> None:
    """From a scenario's best plan, or from the plan that was in force when a record ended."""
    from rallypoint.maps.tables import write_table
    from rallypoint.scenarios.loading import load_scenario
    from rallypoint.scenarios.patrol.model import PatrolBriefing
    from rallypoint.scenarios.words import counted, figure
    from rallypoint.simulator.patrol.arenas import opening_terms
    from rallypoint.simulator.patrol.events import proven
    from rallypoint.simulator.patrol.facts import TERMS, Plan, Terms, serial
    from rallypoint.simulator.records.frames import is_record
    from rallypoint.simulator.records.reading import read_record
    from rallypoint.strategies.patrol.missions import planning, roster

    record = read_record(source) if is_record(source) or source.lower().endswith(".rec") else None
    check_outputs([to], [], None if record else source)
    briefing = (record.scenario if record else load_scenario(source)).briefing
    if not isinstance(briefing, PatrolBriefing):
        raise InputError(
            f"a roster is for checkpoints, tours or operations, and this is {briefing.kind}", source
        )
    terms = record.chronicle.field.get(Terms, TERMS) if record else opening_terms(briefing)
    shifts, most = USUAL_SHIFTS if shifts is None else shifts, MOST_ROWS // max(len(terms.units), 1)
    if not 1 <= shifts <= most:
        raise InputError(f"--shifts must be from 1 to {most:,}, not {shifts:,}")
    plan = record.chronicle.field.find(Plan, serial(terms.edition)) if record else None
    solution = plan.solution if plan else planning.plan(briefing, terms, planning.BEST[briefing.kind])
    luck = SystemRandom() if seed is None else Random(f"roster {seed}")
    write_table(to, roster.header(briefing), roster.rows(briefing, terms, solution.mix, shifts, luck))
    print(f"Wrote {counted(shifts, 'shift')} for {counted(len(terms.units), 'unit')}.")
    print(f"The plan expects {figure(solution.expected)} an attack. {proven(solution)}.")
    if seed is not None:
        print("Anyone who has the scenario and the seed can draw this too: leave out --seed for real use.")
