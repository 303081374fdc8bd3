"""The standard team and the standard problems, for a scenario that doesn't list its own."""

from functools import cache
from pathlib import Path
from typing import Any

from rallypoint.scenarios.file.documents import read_yaml
from rallypoint.scenarios.rescue.capabilities import MEDICAL, SURVEY

_SPECIALISTS: dict[str, tuple[str, ...]] = {
    "gas_specialist": ("gas_major",),
    "power_specialist": ("power_major",),
    "water_specialist": ("water_major",),
    "medical_specialist": (MEDICAL,),
}
_SURVEYORS = (
    (SURVEY, "gas_minor", "power_minor"),
    (SURVEY, "power_minor", "water_minor"),
    (SURVEY, "gas_minor", "water_minor"),
    (SURVEY, "gas_minor", "power_minor"),
)
SQUAD = len(_SPECIALISTS) + len(_SURVEYORS)

_CALL_UP = (4, 3, 0, 1, 2, 5, 6, 7)
"""Which places of a squad are filled first. It starts with someone who can make a site safe alone."""


def standard_team(agents: int) -> dict[str, tuple[str, ...]]:
    """Each agent's skills. The squad of eight repeats: gas_specialist_2, survey_specialist_5 and so on."""
    team: dict[str, tuple[str, ...]] = {}
    for squad, start in enumerate(range(0, agents, SQUAD)):
        suffix = f"_{squad + 1}" if squad else ""
        members = [(name + suffix, skills) for name, skills in _SPECIALISTS.items()]
        members += [
            (f"survey_specialist_{number}", skills)
            for number, skills in enumerate(_SURVEYORS, squad * len(_SURVEYORS) + 1)
        ]
        team |= {members[place][0]: members[place][1] for place in sorted(_CALL_UP[: agents - start])}
    return team


@cache
def standard_problems() -> dict[str, Any]:
    """The `problems` section, as plain data that nobody may change."""
    path = Path(__file__).with_name("problems.yaml")
    return dict(read_yaml(path.read_text(encoding="utf-8"), path).data)
