"""`rallypoint audit`."""

from collections import Counter
from dataclasses import asdict

import typer

from rallypoint.cli.options import AsJson, print_json
from rallypoint.cli.replay import warn_if_incomplete
from rallypoint.cli.run import RecordFile

RULE_BROKEN = 1


def audit(file: RecordFile, as_json: AsJson = False) -> None:
    """Check a record against the rules. The exit status is 1 if it breaks one."""
    from rallypoint.scenarios.words import clock_time, counted
    from rallypoint.simulator.audit import referee
    from rallypoint.simulator.records.reading import read_record

    record = read_record(file)
    violations = referee.audit(record.scenario.briefing, record.events)
    warn_if_incomplete(record)
    if as_json:
        print_json({"violations": [asdict(each) for each in violations], "complete": record.complete})
    else:
        for each in violations:
            print(f"{clock_time(each.time)}  {each.rule}: {each.message}")
        print(f"{counted(len(violations), 'violation')} in {counted(len(record.events), 'event')}")
        if record.is_from_log and violations:
            rules = Counter(each.rule for each in violations).most_common()
            print(f"By rule: {', '.join(f'{rule} {count:,}' for rule, count in rules)}")
            print("This is a field log: a breach may be the team's, a gap in the log, or a setting's.")
    if violations:
        raise typer.Exit(RULE_BROKEN)
