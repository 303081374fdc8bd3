"""Guidance as text that parses back to it, and its parts in plain words for cards and logs."""

from collections.abc import Iterable

from rallypoint.scenarios.guidance.model import Bound, Constraint, Element, Group, Guidance, Limit, No, Only
from rallypoint.scenarios.guidance.words import block_in_words, station_in_words, uses_in_words, work_in_words
from rallypoint.scenarios.rescue.capabilities import MEANING
from rallypoint.scenarios.rescue.model import RescueBriefing, Task, TaskKind
from rallypoint.scenarios.words import counted, listed, site_in_words

INDENT = "  "


def show(guidance: Guidance) -> str:
    """The guidance in its standard layout, with its comments."""
    paragraphs = [_comments(guidance.heading), *map(_group, guidance.groups), _comments(guidance.closing)]
    return "\n".join(paragraph for paragraph in paragraphs if paragraph)


def show_element(element: Element) -> str:
    """One element on one line, without its comments."""
    constraints = ", ".join(map(_constraint, element.constraints))
    return f"({element.task}, [{constraints}], {_bound(element.bound)})"


def _group(group: Group) -> str:
    subteam = _line(f"{', '.join(group.subteam)}:", group, "")
    return subteam + "".join(_line(f"{show_element(each)};", each, INDENT) for each in group.elements)


def _line(code: str, part: Group | Element, indent: str) -> str:
    aside = f"  {_comment(' '.join(part.aside.splitlines()))}" if part.aside else ""
    return f"{_comments(part.comments, indent)}{indent}{code}{aside}\n"


def _comments(comments: Iterable[str], indent: str = "") -> str:
    return "".join(f"{indent}{_comment(line)}\n" for each in comments for line in each.splitlines() or [""])


def _comment(line: str) -> str:
    # A rule made of hashes stays unbroken.
    return f"#{'' if line.startswith('#') else ' '}{line}".rstrip()


def _constraint(constraint: Constraint) -> str:
    if isinstance(constraint, Limit):
        return f"({constraint.name}, {constraint.uses})"
    return f"{'only' if isinstance(constraint, Only) else 'no'}({', '.join(constraint.names)})"


def _bound(bound: Bound | None) -> str:
    if bound is None:
        return "0"
    return f"{'>' if bound.more else '<'}{str(bound.minutes).removesuffix('.0')}"


def task_in_words(task_name: str, briefing: RescueBriefing) -> str:
    """Such as "site 4", "the gas main station" or "hold at site 4"."""
    match briefing.task(task_name):
        case Task(TaskKind.SITE, site=str(site)):
            return site_in_words(site)
        case Task(TaskKind.HOLD, site=str(site)):
            return f"hold at {site_in_words(site)}"
        case Task(site=str(site), station=str(station)):
            where = "" if briefing.sites[site].stations[station].main else f" at {site_in_words(site)}"
            return station_in_words(station) + where
        case Task(block=str(block)):
            return f"clear {block_in_words(block)}"
        case _:
            return "any useful work"


def constraints_in_words(element: Element) -> str:
    """Such as "turn-offs only" or "no water; at most 2 critical loads each". Empty if there are none."""
    return "; ".join(map(_constraint_in_words, element.constraints))


def _constraint_in_words(constraint: Constraint) -> str:
    match constraint:
        case Only(names):
            return f"{listed([work_in_words(name) for name in names])} only"
        case No(names):
            return f"no {listed([work_in_words(name) for name in names], 'or')}"
        case Limit(name, 0):
            return f"no {work_in_words(name)}"
        case _:
            separately = " of a kind" if len(MEANING[constraint.name]) > 1 else ""
            return f"at most {uses_in_words(constraint.name, constraint.uses)}{separately} each"


def bound_in_words(bound: Bound | None) -> str:
    """Such as "until the last 10 minutes" or "in the last 10 minutes". Empty if there is none."""
    if bound is None:
        return ""
    span = "minute" if bound.minutes == 1 else counted(bound.minutes, "minute")
    return f"{'until' if bound.more else 'in'} the last {span}"
