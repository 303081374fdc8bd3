"""The referee's own account of each agent: skills, hands, mishaps and the job in hand."""

from collections.abc import Sequence
from dataclasses import dataclass

from rallypoint.scenarios.rescue.capabilities import Trade
from rallypoint.simulator.audit.findings import Findings


@dataclass(slots=True)
class Agent:
    name: str
    skills: frozenset[str]
    busy: bool = False
    casualty: str | None = None
    kit: Trade | None = None
    injured: bool = False
    broken_down: bool = False

    def has(self, skill: str) -> bool:
        return skill in self.skills or skill.replace("_minor", "_major") in self.skills

    def check_hands_free(self, findings: Findings) -> None:
        load = self.casualty or (self.kit and f"a {self.kit} kit")
        findings.require(not load, "carrying", f"{self.name} already carries {load}")


def check_crew(findings: Findings, crew: Sequence[Agent], size: int, rule: str, what: str) -> None:
    agents = "one agent" if size == 1 else f"{size} agents"
    findings.require(len(crew) == size, rule, f"{what} takes {agents}, not {len(crew)}")
