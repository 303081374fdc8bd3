"""Turn a field log and its tracks into a record."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

from rallypoint.maps.collector import collector_paused
from rallypoint.maps.files import InputError
from rallypoint.maps.tables import BadRow, BadRows
from rallypoint.scenarios.model import Scenario
from rallypoint.scenarios.rescue.model import RescueScenario
from rallypoint.scenarios.revealed import FIELD_TEAM, Revealed
from rallypoint.scenarios.words import agent_in_words, agents_in_words, counted
from rallypoint.simulator.chronicle import Chronicle
from rallypoint.simulator.events import SetOff
from rallypoint.simulator.fieldlog.diary import Diary
from rallypoint.simulator.fieldlog.findings import Findings
from rallypoint.simulator.fieldlog.interpreting import Interpreter
from rallypoint.simulator.fieldlog.naming import Names, key
from rallypoint.simulator.fieldlog.reading import Hints, Log
from rallypoint.simulator.fieldlog.staging import stage
from rallypoint.simulator.fieldlog.tracks import Fixes, fixes_by_agent, read_fixes
from rallypoint.simulator.records.writing import Recorder

__all__ = ["SAMPLE", "TEMPLATE", "Exercise", "Hints", "import_log"]

TEMPLATE = Path(__file__).with_name("template.csv")
SAMPLE = Path(__file__).with_name("sample.csv")


@dataclass(frozen=True, slots=True, eq=False)
class Exercise:
    """A log as a mission. Its scenario holds what the log revealed."""

    scenario: Scenario
    revealed: Revealed
    seed: int
    chronicle: Chronicle

    def save(self, path: str | Path) -> None:
        with collector_paused(), Recorder(path, self.scenario, FIELD_TEAM, self.seed) as recorder:
            recorder.write(self.chronicle.events)
        if recorder.failure:
            raise recorder.failure


def import_log(
    scenario: Scenario,
    path: str | Path,
    tracks: Sequence[tuple[str, Path]] = (),
    hints: Hints | None = None,
    *,
    seed: int = 0,
    skip_bad: bool = False,
) -> Exercise:
    """Each track is its owner, or "" if its name or its file's tells, and its GPX file.

    `seed` draws what the log leaves out. Rows that can't be used raise `BadRows`, which lists them all,
    unless `skip_bad` has them listed in the record instead.
    """
    if not isinstance(scenario, RescueScenario):
        raise InputError(
            f"a field log is of a rescue exercise, and this is a {scenario.briefing.kind} mission"
        )
    try:
        with collector_paused():
            return _import(scenario, Path(path), tracks, hints or Hints(), seed, skip_bad)
    except InputError as fault:
        if fault.file:
            raise
        raise InputError(fault.cause, path, fault.line) from None


def _import(
    scenario: RescueScenario,
    path: Path,
    files: Sequence[tuple[str, Path]],
    hints: Hints,
    seed: int,
    skip_bad: bool,
) -> Exercise:
    briefing = scenario.briefing
    names, ahead = Names(briefing, hints.aliases), hints.clocks_ahead()
    tracks = read_fixes(files, ahead, names)
    log = Log(path, names, hints, datetime.fromtimestamp(tracks[0][2].times[0], UTC) if tracks else None)
    if unused := ahead.keys() - log.clocks_used - {key(file.name) for _, file in files}:
        raise InputError(f"--offset names {min(unused)!r}, which is no device, person or track's file here")
    outside = log.set_aside(briefing.minutes)
    fixes = fixes_by_agent(tracks, names, log.start)
    diary, findings = Diary(briefing, fixes), Findings(briefing, seed)
    interpreter = Interpreter(scenario, diary, findings)
    bad = sorted([*log.bad, *_interpret(log, interpreter)])
    # Where most rows fall outside the exercise, its start or a date is wrong.
    if not log.entries or (not skip_bad and (bad or len(outside) > len(log.entries))):
        raise BadRows([*bad, *outside], path)
    diary.close()
    travelled = {leg >> 1 for act in diary.acts if isinstance(act, SetOff) for leg in act.legs}
    findings.roads(travelled, interpreter.blocks.new, diary.timed)
    revealed = Revealed(
        path.name,
        log.simulated,
        log.began,
        0.0,
        names.people,
        findings.pins(),
        tuple((track.name, track.times[0]) for track in diary.timed),
        tuple(findings.logged()),
        tuple(findings.drawn()),
        (
            *log.remarks,
            *_absent(briefing.team, log),
            *_filled_in(diary, fixes, briefing.minutes),
            *interpreter.remarks,
        ),
        tuple(map(str, sorted([*bad, *outside]))),
    )
    chronicle = stage(replace(scenario, revealed=revealed), seed, diary.acts)
    revealed = replace(revealed, score=chronicle.score)
    return Exercise(replace(scenario, revealed=revealed), revealed, seed, chronicle)


def _interpret(log: Log, interpreter: Interpreter) -> Iterator[BadRow]:
    interpreter.look_ahead(log.entries)
    for entry in log.entries:
        try:
            interpreter.take(entry)
        except InputError as fault:
            yield entry.row.bad(fault.cause)


def _absent(team: Iterable[str], log: Log) -> Iterator[str]:
    present = {agent for entry in log.entries for agent in entry.agents}
    if absent := [agent for agent in team if agent not in present]:
        yield f"No row names {agents_in_words(absent)}: they stay at the base, but a simulated team uses them"


def _filled_in(diary: Diary, fixes: Mapping[str, Fixes], minutes: float) -> Iterator[str]:
    for agent, track in fixes.items():
        if not len(track.between(0, minutes).times):
            yield (
                f"The track of {agent_in_words(agent)} runs from minute {track.times[0]:,.0f} to "
                f"{track.times[-1]:,.0f}, so it is not used: check --zone, --dates and --offset"
            )
    lines = {
        "routes": "{}, with no track: the quickest open route",
        "untracked": "{} that the person's track does not show to its end: the quickest open route",
    }
    yield from (line.format(counted(diary.tally[k], "trip")) for k, line in lines.items() if diary.tally[k])
    if diary.timed:
        yield f"{counted(len(diary.timed), 'trip')}: the roads and times that the tracks show"
    if diary.tally["starts"]:
        yield f"The start of {counted(diary.tally['starts'], 'job')}: the usual time before its end"
