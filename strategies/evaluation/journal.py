"""The file in which a batch keeps its finished runs, so that it can go on after an interruption.

It is JSON, one value a line: a heading that says what the batch was made from, then each run as it finished.
"""

import codecs
import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Any, BinaryIO

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from rallypoint.maps.files import InputError, write_atomically
from rallypoint.maps.mapfile import first_fault, ground_to_data
from rallypoint.scenarios.guidance.printing import show
from rallypoint.strategies.evaluation.entrants import Lane
from rallypoint.strategies.evaluation.tally import CURVE_POINTS, Outcome

FORMAT = "rallypoint-journal"
VERSION = 1
LONGEST_LINE_BYTES = 1 << 16
MOST_METRICS = 200

_Figure = Annotated[float, Field(ge=-1e30, le=1e30)]


class _Run(BaseModel):
    model_config = ConfigDict(strict=True, allow_inf_nan=False, defer_build=True)

    entrant: int = Field(ge=0)
    seed: int
    score: _Figure
    metrics: dict[str, _Figure] = Field(max_length=MOST_METRICS)
    curve: list[_Figure] = Field(min_length=CURVE_POINTS, max_length=CURVE_POINTS)


def inputs_of(lanes: Sequence[Lane]) -> dict[str, str]:
    """All that decides a run but its seed, in parts, so that a refusal can say which part differs."""
    scenarios = [lane.scenario for lane in lanes]
    return {
        "release of Rallypoint": version("rallypoint"),
        "list of strategies": _digest([_label(lane.entrant.strategy) for lane in lanes]),
        "map": _digest(ground_to_data(scenarios[0].briefing.ground)),
        "scenario or setting": _digest([[s.source, s.ground_seed, *s.pins.items()] for s in scenarios]),
        "guidance": _digest([show(each.guidance) for each in scenarios]),
    }


def _label(strategy: object) -> str:
    if isinstance(strategy, str):
        return strategy.strip().lower()
    return getattr(strategy, "__qualname__", None) or repr(strategy)


def _digest(data: object) -> str:
    return sha256(json.dumps(data).encode()).hexdigest()[:16]


def holds_runs(path: Path) -> bool:
    """Whether anything follows the heading."""
    with suppress(OSError), path.open("rb") as stream:
        return bool(stream.readline(LONGEST_LINE_BYTES) and stream.read(1))
    return False


class Journal:
    """A missing or empty file is begun. Any other must be a journal of the same inputs, or is left alone."""

    def __init__(self, path: Path, inputs: Mapping[str, str]) -> None:
        self._path, self._inputs = path, inputs
        with self._reporting("read"):
            if path.exists() and not path.is_file():
                raise InputError("is not a file", path)
            if not path.exists() or not path.stat().st_size:
                write_atomically(path, _line({"format": FORMAT, "version": VERSION, "inputs": inputs}))

    def recover(self) -> Iterator[tuple[int, int, Outcome]]:
        """Each run's entrant, by number, its seed and its outcome. Read them all before adding any."""
        with self._reporting("opened"), self._path.open("r+b") as stream:
            heading = stream.readline(LONGEST_LINE_BYTES)
            self._check(heading.removeprefix(codecs.BOM_UTF8))
            if not heading.endswith(b"\n"):
                stream.write(b"\n")
            for number, line in self._whole_lines(stream):
                try:
                    run = _Run.model_validate_json(line)
                except ValidationError as fault:
                    cause = f"this run is damaged ({first_fault(fault)}): delete the line to play it again"
                    raise InputError(cause, self._path, number) from None
                yield run.entrant, run.seed, Outcome(run.score, run.metrics, run.curve)

    def add(self, entrant: int, seed: int, outcome: Outcome) -> None:
        with self._reporting("written"), self._path.open("ab") as stream:
            stream.write(_line({"entrant": entrant, "seed": seed, **outcome._asdict()}))

    def _whole_lines(self, stream: BinaryIO) -> Iterator[tuple[int, bytes]]:
        for number, line in enumerate(iter(lambda: stream.readline(LONGEST_LINE_BYTES), b""), 2):
            if len(line) == LONGEST_LINE_BYTES:
                raise InputError(f"a line may have at most {LONGEST_LINE_BYTES:,} bytes", self._path, number)
            if not line.endswith(b"\n"):
                # A kill or a full disk cut it short. Its run is played again.
                stream.truncate(stream.tell() - len(line))
            elif line.strip():
                yield number, line

    def _check(self, line: bytes) -> None:
        try:
            heading = json.loads(line.decode())
        except (ValueError, RecursionError):
            heading = None
        if not isinstance(heading, dict) or heading.get("format") != FORMAT:
            raise InputError("this is not a journal of runs, as Rallypoint writes it in UTF-8", self._path)
        written, inputs = heading.get("version"), heading.get("inputs")
        if type(written) is int and written > VERSION:
            cause = f"the journal is of version {written}, newer than this Rallypoint reads: upgrade it"
            raise InputError(cause, self._path)
        if written != VERSION or not isinstance(inputs, dict):
            raise InputError("the journal's heading is damaged", self._path, 1)
        for part, value in self._inputs.items():
            if inputs.get(part) != value:
                cause = f"its runs were made with a different {part}: use the same, or name a new file"
                raise InputError(cause, self._path)

    @contextmanager
    def _reporting(self, verb: str) -> Iterator[None]:
        try:
            yield
        except OSError as fault:
            raise InputError(f"can't be {verb}: {fault.strerror}", self._path) from None


def _line(data: Mapping[str, Any]) -> bytes:
    return json.dumps(data, separators=(",", ":")).encode() + b"\n"
