"""Turn-offs, damage surveys and repairs, and what depends on them: points and clinics."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from rallypoint.scenarios.rescue.capabilities import Trade
from rallypoint.scenarios.rescue.model import Option, Order, RescueBriefing, Site, Station
from rallypoint.simulator.audit.findings import Findings, named, numbered
from rallypoint.simulator.audit.rescue.team import Agent, check_crew
from rallypoint.simulator.audit.scoring import Scorer
from rallypoint.simulator.rescue.events import TriedRepair
from rallypoint.simulator.rescue.facts import SiteState
from rallypoint.simulator.rescue.work import Repair


@dataclass(slots=True)
class Damage:
    """One problem that a survey found. Options and actions go by their numbers."""

    solved: bool = False
    done: set[tuple[int, int]] = field(default_factory=set)
    kitted: set[int] = field(default_factory=set)


@dataclass(slots=True)
class Plant:
    """One station as it stands."""

    name: str
    station: Station
    off: bool = False
    damage: dict[str, Damage] | None = None
    drawn: tuple[str, ...] | None = None

    @property
    def sound(self) -> bool:
        return self.damage is not None and all(damage.solved for damage in self.damage.values())

    def option_of(self, repair: Repair) -> Option:
        problem = named(self.station.possible, repair.problem, f"problem of {self.name}")
        return numbered(problem.options, repair.option, f"option of {repair.problem}")


class Stations:
    def __init__(self, briefing: RescueBriefing, findings: Findings, scorer: Scorer) -> None:
        self._findings, self._scorer = findings, scorer
        self._at = {
            site.name: {
                name: Plant(f"{site.name}/{name}", station) for name, station in site.stations.items()
            }
            for site in briefing.sites.values()
        }
        self._plants = [plant for plants in self._at.values() for plant in plants.values()]
        self._mains = {plant.station.trade: plant for plant in self._plants if plant.station.main}

    def plant(self, site: Site, station: str) -> Plant:
        return named(self._at[site.name], station, f"station at {site.name}")

    def gives_care(self, site: Site) -> bool:
        substations = (plant for plant in self._at[site.name].values() if not plant.station.main)
        return site.hospital or (site.clinic and all(self._in_service(plant) for plant in substations))

    def kits_used(self, trade: Trade) -> int:
        plants = (plant for plant in self._plants if plant.station.trade == trade)
        return sum(len(damage.kitted) for plant in plants for damage in (plant.damage or {}).values())

    def open(self, site: Site, state: SiteState) -> None:
        for name, known in state.stations.items():
            plant = self.plant(site, name)
            plant.off = known.off
            if known.faults is not None:
                self._check_published(plant, [fault.problem for fault in known.faults])
                plant.damage = {f.problem: Damage(f.solved, set(f.done), set(f.kitted)) for f in known.faults}
                self._award(plant)

    def draw(self, plant: Plant, problems: tuple[str, ...]) -> None:
        self._check_published(plant, problems)
        plant.drawn = problems

    def check_turn_off(self, plant: Plant, agent: Agent) -> None:
        require, trade = self._findings.require, plant.station.trade
        require(agent.has(f"{trade}_minor"), "skills", f"{agent.name} has no skill to turn off {plant.name}")
        require(not plant.off, "turn-offs", f"{plant.name} is off already")

    def check_safe(self, site: Site) -> None:
        for plant in self._at[site.name].values():
            if not plant.station.main and plant.station.trade in (Trade.GAS, Trade.POWER):
                self._findings.require(plant.off, "turn-offs", f"a survey starts while {plant.name} is on")

    def check_survey(self, plant: Plant, agent: Agent) -> None:
        require = self._findings.require
        skilled = agent.has("survey") or agent.has(f"{plant.station.trade}_minor")
        require(skilled, "skills", f"{agent.name} has no skill to survey {plant.name}")
        require(plant.off or not plant.station.main, "turn-offs", f"{plant.name} is surveyed while it is on")
        require(plant.damage is None, "surveys", f"{plant.name} has been surveyed already")

    def find(self, plant: Plant, problems: tuple[str, ...]) -> None:
        if plant.drawn is None:
            self._check_published(plant, problems)
        else:
            message = f"the survey of {plant.name} does not find the problems that are there"
            self._findings.require(sorted(problems) == sorted(plant.drawn), "surveys", message)
        plant.damage = {problem: Damage() for problem in problems}
        self._award(plant)

    def use_kit(self, plant: Plant, repair: Repair, trade: Trade) -> None:
        require, option = self._findings.require, plant.option_of(repair)
        require(option.kit, "kits", f"a kit is used on {option.name}, which takes none")
        require(trade == plant.station.trade, "kits", f"a {trade} kit is used on {plant.name}")
        if damage := self._open_damage(plant, repair):
            require(repair.option not in damage.kitted, "kits", f"{option.name} uses up a second kit")
            damage.kitted.add(repair.option)

    def check_repair(self, plant: Plant, repair: Repair, crew: Sequence[Agent]) -> None:
        require, option = self._findings.require, plant.option_of(repair)
        what = f"{option.name} at {plant.name}"
        check_crew(self._findings, crew, len(repair.actions), "repairs", what)
        for agent, number in zip(crew, repair.actions, strict=False):
            skill = numbered(option.actions, number, f"action of {option.name}").skill
            require(agent.has(skill), "skills", f"{agent.name} lacks {skill} for {what}")
        if not (damage := self._open_damage(plant, repair)):
            return
        require(not option.kit or repair.option in damage.kitted, "kits", f"{what} starts without its kit")
        to_do = [n for n in range(len(option.actions)) if (repair.option, n) not in damage.done]
        match option.order:
            case Order.TOGETHER:
                require(sorted(repair.actions) == to_do, "repairs", f"{what} takes all its actions at once")
            case Order.SEQUENCE:
                require(list(repair.actions) == to_do[:1], "repairs", f"{what} is done out of sequence")
            case Order.ANY_ORDER:
                fresh = len(repair.actions) == 1 and repair.actions[0] in to_do
                require(fresh, "repairs", f"{what} takes each action once, and one to an agent")

    def tried(self, plant: Plant, event: TriedRepair) -> None:
        require, repair, option = self._findings.require, event.repair, plant.option_of(event.repair)
        what = f"{option.name} at {plant.name}"
        if not (damage := (plant.damage or {}).get(repair.problem)):
            return
        if event.succeeded:
            damage.done |= {(repair.option, number) for number in repair.actions}
        else:
            risky = not option.kit and any(option.actions[number].failure for number in repair.actions)
            require(risky, "repairs", f"{what} fails, though it can't")
        complete = all((repair.option, number) in damage.done for number in range(len(option.actions)))
        if not damage.solved:
            claim = (
                "is called solved with actions left" if event.solved else "is complete, but not called solved"
            )
            require(event.solved == complete, "repairs", f"{what} {claim}")
        damage.solved |= complete
        self._award(plant)

    def _open_damage(self, plant: Plant, repair: Repair) -> Damage | None:
        damage = (plant.damage or {}).get(repair.problem)
        if not damage:
            self._findings.note("repairs", f"no survey has found {repair.problem} at {plant.name}")
        elif damage.solved:
            self._findings.note("repairs", f"{repair.problem} at {plant.name} is solved already")
        return damage

    def _check_published(self, plant: Plant, problems: Sequence[str]) -> None:
        station, require = plant.station, self._findings.require
        possible = len(station.possible.keys() & set(problems)) == len(problems)
        require(possible, "published ranges", f"{plant.name} can't have {', '.join(problems)}")
        least, most = min(station.damage.low, len(station.possible)), station.damage.high
        message = f"{plant.name} has {len(problems)} problems, not {least} to {most}"
        require(least <= len(problems) <= most, "published ranges", message)

    def _in_service(self, plant: Plant) -> bool:
        return plant.sound and self._mains.get(plant.station.trade, plant).sound

    def _award(self, changed: Plant) -> None:
        for plant in self._plants if changed.station.main else [changed]:
            if plant.station.trade == changed.station.trade and self._in_service(plant):
                self._scorer.earn(plant.name, plant.station.points)
