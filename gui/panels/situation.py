"""One agent's situation in a commander's words, from the picture on show."""

from dataclasses import dataclass

from rallypoint.gui.model import MissionModel
from rallypoint.scenarios.words import clock_time, sentence, site_in_words
from rallypoint.simulator.facts import Mode, Status, Whereabouts
from rallypoint.simulator.rescue.facts import Responder
from rallypoint.simulator.rescue.words import casualty_in_words, job_in_words

STANDING_STILL = {Mode.IDLE: "idle", Mode.WAITING: "waiting", Mode.HOLDING: "holding", Mode.RADIO: "calling"}


@dataclass(frozen=True, slots=True)
class Mark:
    """Something to notice about an agent: an icon, a word or two, and the full story."""

    icon: str
    brief: str
    story: str
    is_trouble: bool = False


@dataclass(frozen=True, slots=True)
class Situation:
    mode: Mode
    doing: str
    why: str
    lasted: str
    """How long it has stood still, if it does."""
    marks: tuple[Mark, ...]

    @property
    def gist(self) -> str:
        """Of an agent who stands still, a commander wants to know why."""
        return self.why if self.mode in STANDING_STILL else self.doing


def span_in_words(minutes: float) -> str:
    return f"{int(minutes)} min" if minutes >= 1 else f"{int(minutes * 60)} s"


def situation_of(model: MissionModel, agent: str) -> Situation:
    picture = model.picture
    status, responder = picture.get(Status, agent), picture.get(Responder, agent)
    where = picture.get(Whereabouts, agent)
    if responder.job:
        doing = job_in_words(responder.job)
    elif where.legs:
        goal = model.briefing.site_at.get(model.briefing.network.head[where.legs[-1]])
        doing = f"on the way to {site_in_words(goal.name)}" if goal else "on the road"
    else:
        site = model.briefing.site_at.get(where.junction)
        place = f"at {site_in_words(site.name)}" if site else "on the road"
        doing = f"{STANDING_STILL.get(status.mode, 'standing')} {place}"
    lasted = span_in_words(model.now - status.since) if status.mode in STANDING_STILL else ""
    return Situation(status.mode, sentence(doing), status.reason, lasted, _marks(model, responder))


def _marks(model: MissionModel, responder: Responder) -> tuple[Mark, ...]:
    marks = []
    if (lost_at := model.last_heard(responder.name)) is not None:
        span = span_in_words(model.now - lost_at)
        marks.append(Mark("no-signal", span, f"Out of contact for {span}, in a dead zone", is_trouble=True))
    if responder.injured:
        marks.append(Mark("warning", "injured", "Injured, and must recover first", is_trouble=True))
    if responder.broken_down:
        marks.append(Mark("warning", "vehicle", "The vehicle has broken down", is_trouble=True))
    if casualty := responder.casualty:
        story = f"Carrying {casualty_in_words(casualty)}, due by {clock_time(casualty.deadline)}"
        marks.append(Mark("casualty", casualty.severity, story))
    if responder.kit:
        marks.append(Mark("kit", responder.kit, f"Carrying a {responder.kit} kit"))
    return tuple(marks)
