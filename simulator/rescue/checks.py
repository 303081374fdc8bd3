"""Whether the rules allow a job to start."""

from rallypoint.scenarios.rescue.capabilities import (
    ASSIST_LOAD_CRITICAL,
    CLEAR_BLOCK,
    LOAD_CRITICAL,
    LOAD_SERIOUS,
    MEDICAL,
    SURVEY_INJURED,
)
from rallypoint.scenarios.rescue.model import Order, RescueBriefing, Severity, Site
from rallypoint.simulator.facts import Whereabouts
from rallypoint.simulator.picture import Picture
from rallypoint.simulator.rescue.facts import Block, Job, Responder, SiteState, gives_care
from rallypoint.simulator.rescue.work import (
    Clear,
    DropOff,
    FixVehicle,
    Load,
    PickUp,
    Recover,
    Repair,
    SurveyCasualties,
    SurveyDamage,
    TurnOff,
    Unload,
)
from rallypoint.simulator.rules import need
from rallypoint.simulator.strategy import Refusal


def check_free(field: Picture, agent: str) -> Responder:
    responder = field.get(Responder, agent)
    need(not field.get(Whereabouts, agent).legs, f"{agent} is on the road")
    need(not responder.job, f"{agent} is busy")
    return responder


def check_at_block(briefing: RescueBriefing, field: Picture, agent: str, name: str) -> Block:
    block = field.find(Block, name)
    if not block or block.cleared:
        raise Refusal(f"there is no {name} to clear")
    junction = field.get(Whereabouts, agent).junction
    need(block.road in briefing.network.roads_at[junction], f"{agent} is not at {name}")
    check_free(field, agent)
    return block


def check_job(briefing: RescueBriefing, field: Picture, job: Job) -> tuple[str, ...]:
    """Raise `Refusal` unless the job may start. Returns the capability that each agent uses, if any."""
    need(len(set(job.agents)) == len(job.agents), "an agent can't be its own partner")
    for agent in job.agents:
        injured = check_free(field, agent).injured
        need(not injured or isinstance(job.work, Recover | FixVehicle), f"{agent} must recover first")
    if isinstance(job.work, Clear):
        for agent in job.agents:
            check_at_block(briefing, field, agent, job.work.block)
        uses: tuple[str, ...] = (CLEAR_BLOCK, CLEAR_BLOCK)
    elif job.site:
        uses = _SiteCheck(briefing, field, briefing.sites[job.site], job).uses()
    else:
        raise Refusal("there is no site here")
    need(len(job.agents) == (len(uses) or 1), f"this takes {len(uses) or 1} agent(s)")
    for agent, capability in zip(job.agents, uses, strict=False):
        need(capability in briefing.team[agent].capabilities, f"{agent} lacks the skill for {capability}")
    return uses


class _SiteCheck:
    def __init__(self, briefing: RescueBriefing, field: Picture, site: Site, job: Job) -> None:
        self.briefing, self.field, self.site, self.job = briefing, field, site, job
        self.state = field.get(SiteState, site.name)
        self.first = field.get(Responder, job.agents[0])
        self.under_way = [other.work for other in self.state.jobs]

    def uses(self) -> tuple[str, ...]:
        match work := self.job.work:
            case TurnOff() | SurveyDamage():
                return self._station(work)
            case SurveyCasualties():
                need(self.state.casualties is None and work not in self.under_way, "no survey is needed")
                self._safe()
                return (SURVEY_INJURED,)
            case Repair():
                return self._repair(work)
            case Load():
                return self._load(work)
            case PickUp():
                self._hands_free()
                need(
                    self.state.kits.get(work.trade, 0) > self.under_way.count(work),
                    "there is no such kit here",
                )
                return (f"pickup_{work.trade}_kit",)
            case DropOff():
                need(self.first.kit == work.trade, "it carries no such kit")
                return (f"dropoff_{work.trade}_kit",)
            case FixVehicle():
                need(self.first.broken_down, "its vehicle is sound")
            case Unload() | Recover():
                need(self.first.casualty if work == Unload() else self.first.injured, "nobody needs care")
                need(
                    gives_care(self.briefing, self.field, self.site),
                    "there is no working medical facility here",
                )
        return ()

    def _safe(self) -> None:
        need(all(self.state.stations[s.name].off for s in self.site.hazards), "the gas and power must be off")

    def _hands_free(self) -> None:
        need(not self.first.casualty and not self.first.kit, "it carries something already")

    def _station(self, work: TurnOff | SurveyDamage) -> tuple[str, ...]:
        need(work.station in self.site.stations, f"there is no {work.station} here")
        need(work not in self.under_way, "that is under way")
        station, state = self.site.stations[work.station], self.state.stations[work.station]
        if isinstance(work, TurnOff):
            need(not state.off, "it is off already")
            return (station.turn_off,)
        need(state.faults is None, "no survey is needed")
        need(state.off or not station.main, "the main station must be off")
        self._safe()
        return (station.survey,)

    def _load(self, work: Load) -> tuple[str, ...]:
        casualty = next((each for each in self.state.casualties or () if each.name == work.casualty), None)
        if not casualty or work in self.under_way:
            raise Refusal("no such casualty is waiting here")
        need(self.job.started < casualty.deadline, "it is too late")
        self._hands_free()
        if casualty.severity is Severity.SERIOUS:
            return (LOAD_SERIOUS,)
        alone = len(self.job.agents) == 1 and MEDICAL in self.briefing.team[self.first.name].skills
        return (LOAD_CRITICAL,) if alone else (LOAD_CRITICAL, ASSIST_LOAD_CRITICAL)

    def _repair(self, work: Repair) -> tuple[str, ...]:
        fault = (
            self.state.stations[work.station].fault(work.problem)
            if work.station in self.site.stations
            else None
        )
        if not fault or fault.solved:
            raise Refusal("no such problem is known here")
        station = self.site.stations[work.station]
        options = station.possible[work.problem].options
        need(0 <= work.option < len(options), "there is no such option")
        option = options[work.option]
        to_do = tuple(index for index in range(len(option.actions)) if (work.option, index) not in fault.done)
        allowed: dict[Order, list[tuple[int, ...]]] = {
            Order.TOGETHER: [to_do],
            Order.SEQUENCE: [to_do[:1]],
            Order.ANY_ORDER: [(index,) for index in to_do],
        }
        need(work.actions in allowed[option.order], "those are not the option's next actions")
        for other in self.under_way:
            if isinstance(other, Repair) and (other.station, other.problem) == (work.station, work.problem):
                need(other.option == work.option and other != work, "that problem is being worked on")
        return tuple(option.actions[index].skill for index in work.actions)
