"""The referee's own reading of the wildfire's rules."""

import math
from itertools import accumulate, pairwise

from rallypoint.scenarios.wildfire.model import WildfireBriefing
from rallypoint.simulator.audit.findings import SLACK_MINUTES, Findings, Nonsense, named, same_time
from rallypoint.simulator.audit.scoring import Scorer
from rallypoint.simulator.audit.travel import Marshal
from rallypoint.simulator.events import Event, Opened, SetOff
from rallypoint.simulator.wildfire.events import Crashed, Filed, Flew, Granted, Landed, Passed, Requested
from rallypoint.simulator.wildfire.facts import Flight, Logbook, Request, Tasking, Terms

SLACK_METRES = 1e-6
SLACK_SHARE = 1e-6
WILDEST_GUST = 8.5
"""In standard deviations. The dice can't roll more."""


class WildfireJudge:
    def __init__(
        self, briefing: WildfireBriefing, findings: Findings, marshal: Marshal, scorer: Scorer
    ) -> None:
        self._briefing, self._findings, self._scorer = briefing, findings, scorer
        self._gust = briefing.flying.turbulence * math.sqrt(briefing.flying.step_seconds / 60)
        self._opened, self._bound = 0.0, briefing.risk_bound
        self._asked = {briefing.risk_bound}
        self._ordered: set[Tasking] = set()
        self._flights: dict[str, Flight] = {}
        self._risks: dict[str, float] = {}
        self._altitudes: dict[str, list[float]] = {name: [] for name in briefing.team}
        self._over: set[str] = set()
        self._owed: dict[str, type[Event]] = {}
        """What must come of each aircraft's last step."""

    def open(self, opened: Opened) -> None:
        self._opened = opened.time
        for fact in opened.facts:
            if isinstance(fact, Terms) and opened.time:
                self._bound = fact.bound
                self._asked.add(fact.bound)
            elif isinstance(fact, Request):
                self._note(fact)
            elif isinstance(fact, Tasking):
                self._ordered.add(fact)
            elif isinstance(fact, Flight):
                self._ordered.add(fact.route.tasking)
                self._take(fact)
        for log in (fact for fact in opened.facts if isinstance(fact, Logbook)):
            named(self._altitudes, log.name, "aircraft").extend(log.altitudes)
            if log.is_lost or log.has_landed:
                self._over.add(log.name)
            for place in range(len(log.points)):
                self._earn(log.name, *self._flights[log.name].route.passes[place])

    def see(self, event: Event) -> None:
        require = self._findings.require
        match event:
            case Requested():
                self._note(event.request)
            case Granted():
                self._bound = event.request.bound
                require(self._bound in self._asked, "risk bound", "the commander never gave this bound")
                self._check_bound()
            case Filed():
                self._file(event)
            case Flew():
                self._fly(event.agent, event.altitude)
            case Passed() | Crashed() | Landed():
                self._conclude(event)
            case SetOff():
                self._findings.note("route", f"{event.agent} takes to the roads")

    def close(self) -> None:
        for agent, flight in self._flights.items():
            due = max(self._time_of(flight, len(self._altitudes[agent])), self._opened)
            if agent not in self._over and due + SLACK_MINUTES < self._findings.now:
                self._findings.note("flight", f"{agent} stops in mid-air", due)

    def _note(self, request: Request) -> None:
        self._asked.add(request.bound)
        self._ordered.update(request.taskings)

    def _time_of(self, flight: Flight, step: int) -> float:
        return (flight.route.start + step) * self._briefing.flying.step_seconds / 60

    def _file(self, filed: Filed) -> None:
        agent, new, require = filed.agent, filed.flight, self._findings.require
        if new.name != agent:
            raise Nonsense(f"{agent} files the plan of another")
        if old := self._flights.get(agent):
            # The step that is under way can't be changed either.
            fixed = len(self._altitudes[agent])
            kept = (old.route.start, old.controls[:fixed], old.route.track[: fixed + 1])
            same = kept == (new.route.start, new.controls[:fixed], new.route.track[: fixed + 1])
            require(same, "flight", f"{agent} changes what it has flown")
        else:
            require(self._time_of(new, 0) > filed.time, "flight", f"{agent} takes off before it has a plan")
        self._take(new)
        self._check_bound()

    def _take(self, flight: Flight) -> None:
        briefing, agent, route, require = self._briefing, flight.name, flight.route, self._findings.require
        flying, base = briefing.flying, briefing.network.positions[briefing.base]
        reach = flying.speed * flying.step_seconds + SLACK_METRES
        stops = [
            (0, base),
            *((step, briefing.sites[site].position) for site, step in route.passes),
            (-1, base),
        ]
        in_reach = all(math.dist(*leg) <= reach for leg in pairwise(route.track))
        over_stops = all(math.dist(route.track[step], place) <= SLACK_METRES for step, place in stops)
        require(in_reach and over_stops, "route", f"{agent} flies too fast, or not over its sites and home")
        sites = tuple(site for site, _ in route.passes)
        ordered = route.tasking in self._ordered and sites == route.tasking.sites[: len(sites)]
        require(ordered, "orders", f"{agent} was not ordered over these sites")
        most = flying.agility * flying.step_seconds**2 + SLACK_METRES
        require(all(abs(each) <= most for each in flight.controls), "flight", f"{agent} is too agile")
        climbs = accumulate(flight.controls, initial=0.0)
        first = briefing.elevation(base) + flying.cruise_height
        means = list(accumulate((sum(ends) / 2 for ends in pairwise(climbs)), initial=first))
        follows = all(abs(a - b) <= SLACK_METRES for a, b in zip(means, flight.means, strict=True))
        require(follows, "flight", f"{agent}'s altitudes don't follow from its controls")
        # The tail is taken from `erfc`, as one less the distribution function would lose small risks.
        self._risks[agent] = sum(
            math.erfc((mean - briefing.elevation(place)) / (self._gust * math.sqrt(2 * step))) / 2
            for step, (mean, place) in enumerate(zip(means, route.track, strict=True))
            if step
        )
        self._flights[agent] = flight

    def _check_bound(self) -> None:
        total = math.fsum(self._risks.values())
        message = f"the plans risk {total:.4g}, and the bound is {self._bound:g}"
        self._findings.require(total <= self._bound * (1 + SLACK_SHARE), "risk bound", message)

    def _fly(self, agent: str, altitude: float) -> None:
        flight, flown, require = (
            named(self._flights, agent, "flight"),
            self._altitudes[agent],
            self._findings.require,
        )
        require(agent not in self._over, "flight", f"{agent} flies on after its flight is over")
        if owed := self._owed.pop(agent, None):
            self._findings.note("flight", f"{agent} should have {owed.__name__.lower()} at its last step")
        step = len(flown)
        on_time = same_time(self._findings.now, max(self._time_of(flight, step), self._opened))
        require(on_time, "flight", f"{agent} is off its timetable")
        gust = altitude - flight.means[step] - (flown[-1] - flight.means[step - 1] if step else 0)
        wildest = WILDEST_GUST * self._gust if step else SLACK_METRES
        require(abs(gust) <= wildest, "turbulence", f"no gust moves {agent} by {gust:.1f} m")
        flown.append(altitude)
        if self._height(agent, step) < 0:
            self._owed[agent] = Crashed
        elif step == len(flight.controls):
            self._owed[agent] = Landed
        elif any(each.step == step for each in flight.route.passes):
            self._owed[agent] = Passed

    def _conclude(self, event: Passed | Crashed | Landed) -> None:
        agent, deed = event.agent, type(event).__name__.lower()
        is_due = self._owed.pop(agent, None) is type(event)
        self._findings.require(is_due, "flight", f"{agent} can't have {deed} where it is")
        if not isinstance(event, Passed):
            self._over.add(agent)
        elif is_due:
            step = len(self._altitudes[agent]) - 1
            is_there = (event.site, step) in self._flights[agent].route.passes
            self._findings.require(is_there, "place", f"{agent} is not over {event.site}")
            points = self._earn(agent, event.site, step)
            self._findings.require(
                math.isclose(points, event.points, abs_tol=1e-9), "score", f"{agent} misreports its pass"
            )

    def _height(self, agent: str, step: int) -> float:
        return self._altitudes[agent][step] - self._briefing.elevation(self._flights[agent].route.track[step])

    def _earn(self, agent: str, site: str, step: int) -> float:
        ceiling = self._briefing.ceiling(agent)
        points = (
            self._briefing.full_points(agent, site) * max(ceiling - self._height(agent, step), 0) / ceiling
        )
        self._scorer.earn(f"{agent}/{site}", points)
        return points
