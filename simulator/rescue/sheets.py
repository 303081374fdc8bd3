"""The casualties that have been carried, each with the chance that its carrier gave of being in time."""

from collections.abc import Iterator

from rallypoint.scenarios.rescue.model import RescueBriefing
from rallypoint.scenarios.words import site_in_words
from rallypoint.simulator.promises import Entry, Prospect, table_of
from rallypoint.simulator.rescue.facts import Casualty, Delivery, Responder
from rallypoint.simulator.sheets import Moment, Table, Tone


def promises(moment: Moment[RescueBriefing]) -> Table:
    """Those on the way come first, by urgency, and then the latest deliveries."""
    known, entries = moment.known, []
    carried = [(each.casualty, each.name) for each in known.all(Responder) if each.casualty]
    for casualty, agent in sorted(carried, key=lambda each: each[0].deadline):
        prospect = known.find(Prospect, casualty.name)
        if casualty.deadline < moment.now:
            state = "overdue", Tone.BAD
        else:
            state = (
                ("slipping", Tone.WARNING)
                if prospect and prospect.is_slipping
                else ("on the way", Tone.PLAIN)
            )
        chance = prospect.chance if prospect else None
        entries.append(Entry(_subject(casualty), agent, casualty.deadline, chance, *state))
    for delivery in sorted(known.all(Delivery), key=lambda delivery: -delivery.time):
        if prospect := known.find(Prospect, delivery.name):
            state = ("kept", Tone.GOOD) if delivery.in_time else ("late", Tone.BAD)
            entries.append(
                Entry(_subject(delivery.casualty), prospect.agent, prospect.deadline, prospect.chance, *state)
            )
    return table_of(
        "Casualty",
        entries,
        "A chance is the carrier's latest word. Only a team that learns the roads gives one.",
    )


def describe_agent(moment: Moment[RescueBriefing], agent: str) -> Iterator[str]:
    casualty = moment.known.get(Responder, agent).casualty
    if (
        casualty
        and moment.now < casualty.deadline
        and (prospect := moment.known.find(Prospect, casualty.name))
    ):
        yield prospect.in_words()


def _subject(casualty: Casualty) -> str:
    return f"{casualty.severity}, from {site_in_words(casualty.site)}"
