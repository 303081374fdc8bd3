"""Events as lines of a log."""

from rallypoint.scenarios.words import agents_in_words, sentence
from rallypoint.simulator.events import Event


def agents_of(event: Event) -> tuple[str, ...]:
    """Whom the event is about, whether or not they saw it."""
    return event.actors or ((event.agent,) if hasattr(event, "agent") else ())


def tell(event: Event) -> str | None:
    """One line of plain text, or None for an event that is only bookkeeping."""
    line = event.words()
    if not line:
        return None
    who = agents_of(event)
    return sentence(f"{agents_in_words(who)}: {line}" if who else line)
