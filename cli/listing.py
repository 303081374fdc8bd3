"""`rallypoint list`."""

from rallypoint.cli.options import AsJson, print_json


def list_(as_json: AsJson = False) -> None:
    """List the shipped scenarios, and the strategies for each kind of mission."""
    from rallypoint.scenarios.kinds import KINDS
    from rallypoint.scenarios.loading import shipped, shipped_kind
    from rallypoint.strategies.registry import strategies

    by_kind = {kind: strategies(kind) for kind in KINDS}
    if as_json:
        print_json(
            {
                "scenarios": [
                    {"name": name, "kind": shipped_kind(name), "description": line}
                    for name, line in shipped().items()
                ],
                "strategies": [
                    {"name": name, "kind": kind, "description": line}
                    for kind, lines in by_kind.items()
                    for name, line in lines.items()
                ],
            }
        )
        return
    tables = {"Scenarios": shipped()} | {f"Strategies for {kind}": lines for kind, lines in by_kind.items()}
    width = max(len(name) for rows in tables.values() for name in rows)
    for heading, rows in tables.items():
        print(heading)
        for name, line in rows.items():
            print(f"  {name:{width}}  {line}")
