"""Check where a command will write before it starts, so that neither its work nor its input is lost."""

import os
from collections.abc import Iterable
from pathlib import Path

from rallypoint.maps.files import InputError


def check_outputs(
    outputs: Iterable[Path | None], others: Iterable[Path | None], scenario: str | None = None
) -> None:
    """Refuse a report or table that has nowhere to go, or would replace a record or another file in use."""
    from rallypoint.scenarios.loading import files_of
    from rallypoint.simulator.records.frames import is_record

    files = [file for file in outputs if file]
    sources = files_of(scenario) if files and scenario and not is_record(scenario) else []
    in_use = {os.path.realpath(file) for file in (*others, *sources) if file}
    for file in files:
        if os.path.isdir(file) or not os.path.isdir(file.parent):  # noqa: PTH112, since pathlib's can raise.
            raise InputError("can't be written: name a file in a folder that exists", file)
        if is_record(file):
            raise InputError("this is a record, and it would be replaced: choose another name", file)
        if os.path.realpath(file) in in_use:
            raise InputError("the command uses this file for something else: choose another name", file)
        in_use.add(os.path.realpath(file))
