"""A mail round's promises and refusals, in tables, in a plot and in words."""

from collections.abc import Iterator
from itertools import accumulate

from rallypoint.scenarios.courier.model import CourierBriefing
from rallypoint.scenarios.words import agent_in_words, clock_time, sentence, site_in_words, spoken
from rallypoint.simulator.courier.events import Adjusted
from rallypoint.simulator.courier.facts import DESK, Desk, Letter, Round, Stage
from rallypoint.simulator.promises import Entry, Prospect, table_of
from rallypoint.simulator.sheets import Moment, Plot, Row, Series, Stroke, Table, Tone

_STAGES = {
    Stage.PROMISED: "to fetch",
    Stage.LOADING: "loading",
    Stage.CARRIED: "on board",
    Stage.UNLOADING: "handing over",
}


def promises(moment: Moment[CourierBriefing]) -> Table:
    """Those still owed come first, by urgency. A settled one shows the chance first quoted."""
    letters = [letter for letter in moment.known.all(Letter) if letter.robot]
    letters.sort(key=lambda letter: (0, letter.deadline) if letter.is_owed else (1, -letter.since))
    entries = []
    for letter in letters:
        prospect = moment.known.find(Prospect, letter.name)
        chance = prospect.chance if prospect and letter.is_owed and not letter.late else letter.quoted
        entries.append(
            Entry(_number(letter), letter.robot or "", letter.deadline, chance, *_state(moment, letter))
        )
    desk = moment.known.get(Desk, DESK)
    aim = f", on its way to keeping {desk.target:.0%}" if desk.target else ""
    return table_of("No.", entries, f"The confidence is {desk.confidence:.0%}{aim}.")


def refusals(moment: Moment[CourierBriefing]) -> Table:
    """The latest first, with the reason of the robot that was asked first."""
    letters = [letter for letter in moment.known.all(Letter) if letter.stage is Stage.REFUSED]
    rows = []
    for letter in sorted(letters, key=lambda letter: -letter.time):
        why = "No robot could be reached"
        if letter.refusals:
            why = sentence(f"{agent_in_words(letter.refusals[0][0])}: {letter.refusals[0][1]}")
        rows.append(Row((_number(letter), sentence(_way(letter)), why), site=letter.site))
    return Table(("No.", "Request", "Why"), rows)


def record_of_promises(moment: Moment[CourierBriefing]) -> Plot:
    settled = sorted(
        (letter.deadline if letter.late else letter.since, letter.is_kept)
        for letter in moment.known.all(Letter)
        if letter.late or letter.is_kept
    )
    shares = [
        100 * kept / count for count, kept in enumerate(accumulate(int(each) for _, each in settled), 1)
    ]
    levels = [(0.0, moment.briefing.confidence)]
    levels += [(event.time, event.confidence) for event in moment.events if isinstance(event, Adjusted)]
    levels.append((moment.now, levels[-1][1]))
    series = (
        Series("Kept so far", [time for time, _ in settled], shares, Stroke.STEPS),
        Series(
            "Confidence", [time for time, _ in levels], [100 * level for _, level in levels], Stroke.STEPS
        ),
    )
    return Plot("Minute", "Per cent", series)


def describe_agent(moment: Moment[CourierBriefing], agent: str) -> Iterator[str]:
    """Its letters, in the order that it will deliver them."""
    calls = moment.known.get(Round, agent).calls
    for name in reversed(dict.fromkeys(reversed(calls))):
        yield _in_words(moment, moment.known.get(Letter, name))


def describe_site(moment: Moment[CourierBriefing], site: str) -> Iterator[str]:
    letters = [
        each
        for each in moment.known.all(Letter)
        if each.is_owed and site in (each.next_site, each.destination)
    ]
    for letter in letters:
        yield _in_words(moment, letter)
    if not letters:
        yield "No mail is waiting here, or on its way"


def _in_words(moment: Moment[CourierBriefing], letter: Letter) -> str:
    prospect = None if letter.late else moment.known.find(Prospect, letter.name)
    outlook = prospect.in_words() if prospect else f"due at {clock_time(letter.deadline)}"
    return f"{sentence(spoken(letter.name))}, {_way(letter)} ({_state(moment, letter)[0]}): {outlook}"


def _number(letter: Letter) -> str:
    return spoken(letter.name).rpartition(" ")[2]


def _way(letter: Letter) -> str:
    return f"{site_in_words(letter.site)} to {site_in_words(letter.destination)}"


def _state(moment: Moment[CourierBriefing], letter: Letter) -> tuple[str, Tone]:
    if letter.late:
        return ("overdue", Tone.BAD) if letter.is_owed else ("late", Tone.BAD)
    if letter.is_kept:
        return "kept", Tone.GOOD
    prospect = moment.known.find(Prospect, letter.name)
    if prospect and prospect.is_slipping:
        return "slipping", Tone.WARNING
    return _STAGES.get(letter.stage, str(letter.stage)), Tone.PLAIN
