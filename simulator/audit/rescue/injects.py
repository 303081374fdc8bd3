"""Nothing is added to an exercise unless the instructor asked for it, for that subject and that minute."""

import re
from typing import NamedTuple

from rallypoint.scenarios.values import fold, number
from rallypoint.scenarios.words import spoken
from rallypoint.simulator.audit.findings import SLACK_MINUTES, Nonsense, same_time
from rallypoint.simulator.audit.rescue.scene import Scene
from rallypoint.simulator.events import Event, Injected
from rallypoint.simulator.rescue.incidents import Blocked, CalledIn, Hurt, Injured, Lapsed, LinkFailed

_ORDER = re.compile(r"inject (?:\w+ )??(casualty|block|outage|injury) .+?(?: at minute (.+))?", re.IGNORECASE)


class Request(NamedTuple):
    what: str
    words: str
    minute: float


class Injects:
    def __init__(self, scene: Scene) -> None:
        self._scene, self._findings = scene, scene.findings
        self._open: list[Request] = []
        self._lapses: list[float] = []

    def see(self, event: Event) -> None:
        scene = self._scene
        match event:
            case Injected():
                self._open += [_request(line, event.time) for line in event.text.splitlines()]
            case Hurt():
                self._answer("casualty", f"{event.casualty.severity} casualty at {event.casualty.site}")
                scene.casualties.inject(event.casualty)
            case CalledIn():
                scene.casualties.call_in(event.casualty)
            case Blocked():
                self._answer("block", "block")
                scene.blocks.inject(event.block, event.road)
            case LinkFailed():
                self._answer("outage", "outage")
            case Injured():
                agent = scene.agent(event.agent)
                self._answer("injury", f"injury to {agent.name}")
                self._findings.require(not agent.busy, "injects", f"{agent.name} is injured amid a job")
                agent.injured = True
            case Lapsed():
                self._lapses.append(event.time)

    def close(self) -> None:
        for request in self._open:
            # An injury waits for the end of a job, and a lapse doesn't say which inject it was.
            has_lapsed = any(same_time(time, request.minute) for time in self._lapses)
            is_due = request.what != "injury" and request.minute + SLACK_MINUTES < self._findings.now
            if is_due and not has_lapsed:
                self._findings.note("injects", f"“{request.words}” never happens", request.minute)

    def _answer(self, what: str, subject: str) -> None:
        now = self._findings.now
        for request in self._open:
            is_time = same_time(request.minute, now) or (what == "injury" and request.minute < now)
            if request.what == what and is_time and f" {_plain(subject)} " in f" {request.words} ":
                self._open.remove(request)
                return
        self._findings.note("injects", f"no inject asks for this {_plain(subject)}")


def _request(line: str, given: float) -> Request:
    if not (found := _ORDER.fullmatch(line)):
        raise Nonsense(f"{line[:60]!r} is no inject")
    return Request(found[1].lower(), _plain(line), number(found[2]) if found[2] else given)


def _plain(words: str) -> str:
    return spoken(fold(words))
