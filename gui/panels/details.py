"""The selection in full. For an agent: what, why and what next. For a site: its task tree and TCR set."""

from collections.abc import Iterable, Iterator
from html import escape

from PySide6.QtWidgets import QTextBrowser

from rallypoint.gui import theme
from rallypoint.gui.model import MissionModel
from rallypoint.gui.panels.panel import Panel
from rallypoint.gui.panels.situation import situation_of
from rallypoint.gui.widgets import column, heading, unframed
from rallypoint.scenarios.guidance.model import Element
from rallypoint.scenarios.guidance.printing import bound_in_words, constraints_in_words, task_in_words
from rallypoint.scenarios.words import agent_in_words, clock_time, sentence, site_in_words
from rallypoint.simulator.facts import Mode
from rallypoint.simulator.rescue.orders import ORDERS, Left, Orders, Progress
from rallypoint.strategies.stac.explain import Line, explain_site

MOST_AGENTS = 12
MOST_STEPS_AHEAD = 3
INDENT_PIXELS = 12
HINTS = (
    "Click an agent to see what it is doing and why, or a site to see what is left to do there.",
    "To change the plan, select agents and right-click a site, or edit the guidance and press Apply.",
)


class DetailsPanel(Panel):
    def __init__(self, model: MissionModel) -> None:
        super().__init__(model, period_ms=710)
        self.page = unframed(QTextBrowser(), "Details")
        self.page.document().setDocumentMargin(8)
        self.setLayout(column(heading("Details"), self.page))
        self._html = ""
        model.selected.connect(self._start_afresh)

    def refresh(self) -> None:
        html = "".join(_paragraphs(self.model))
        if html != self._html:
            self._html, bar = html, self.page.verticalScrollBar()
            place = bar.value()
            self.page.setHtml(html)
            bar.setValue(place)

    def _start_afresh(self) -> None:
        self.refresh()
        self.page.verticalScrollBar().setValue(0)


def _paragraphs(model: MissionModel) -> Iterator[str]:
    agents, site = model.selection.agents, model.selection.site
    if site:
        title = model.briefing.sites[site].title
        yield _title(sentence(site_in_words(site)) + (f": {title}" if title else ""))
        yield from _tree(explain_site(model.briefing, model.picture, site), 0)
    for agent in agents[:MOST_AGENTS]:
        yield from _agent(model, agent)
    if len(agents) > MOST_AGENTS:
        yield _note(f"And {len(agents) - MOST_AGENTS} more.")
    if not (agents or site):
        yield _title(model.scenario.title)
        yield f"<p>{escape(model.scenario.description)}</p>"
        yield from map(_note, HINTS)


def _title(text: str) -> str:
    return f'<p style="margin: 0 0 4px 0; font-size: large"><b>{escape(text)}</b></p>'


def _note(text: str) -> str:
    return f'<p style="color: {theme.current().muted.name()}">{escape(text)}</p>'


def _tree(lines: Iterable[Line], depth: int) -> Iterator[str]:
    for line in lines:
        colour = theme.current().muted if line.done else theme.current().text
        text = f"{'✓ ' if line.done else ''}{escape(line.text)}"
        margin = f"{2 if depth else 7}px 0 0 {depth * INDENT_PIXELS}px"
        weight = "bold" if line.children and not depth else "normal"
        yield f'<p style="margin: {margin}; color: {colour.name()}; font-weight: {weight}">{text}</p>'
        yield from _tree(line.children, depth + 1)


def _agent(model: MissionModel, agent: str) -> Iterator[str]:
    yield _title(sentence(agent_in_words(agent)))
    yield '<table cellspacing="0" cellpadding="2" style="margin-bottom: 10px">'
    for name, text in _facts(model, agent):
        name = f'<span style="color: {theme.current().muted.name()}">{name}&nbsp;</span>'
        yield f"<tr><td>{name}</td><td>{escape(text)}</td></tr>"
    yield "</table>"


def _facts(model: MissionModel, agent: str) -> Iterator[tuple[str, str]]:
    now, progress = situation_of(model, agent), model.picture.get(Progress, agent)
    yield "Now", now.doing
    is_bound_for_work = now.mode is Mode.TRAVELLING and now.why.startswith("Heading for")
    yield "Why", _why_it_travels(model, progress) if is_bound_for_work else now.why
    for mark in now.marks:
        yield "Note", mark.story
    if progress.orders.version < model.picture.get(Orders, ORDERS).version:
        yield "Note", "Has not yet confirmed the new guidance"
    ahead = [
        _element(model, step.element) for step in progress.steps[progress.current :] if not step.finished
    ]
    if ahead and (task := ahead.pop(0)) and not is_bound_for_work:
        yield "Task", sentence(task)
    if len(ahead) > MOST_STEPS_AHEAD:
        ahead[MOST_STEPS_AHEAD:] = [f"{len(ahead) - MOST_STEPS_AHEAD} more"]
    yield "Next", sentence(", then ".join(ahead) or "nothing more in the guidance")
    if left := _last_left(model, agent):
        yield "Before", f"{left.reason} ({clock_time(left.time)})"
    skills = sorted(model.briefing.team[agent].skills)
    yield "Skills", sentence(", ".join(skills).replace("_", " ") or "none")


def _why_it_travels(model: MissionModel, progress: Progress) -> str:
    if not progress.step:
        return "Its guidance has run out, so it goes where it is of most use"
    place = f"Task {progress.current + 1} of {len(progress.steps)} in its guidance"
    return f"{place} is {_element(model, progress.step.element)}"


def _element(model: MissionModel, element: Element) -> str:
    terms = "; ".join(filter(None, (constraints_in_words(element), bound_in_words(element.bound))))
    return task_in_words(element.task, model.briefing) + (f" ({terms})" if terms else "")


def _last_left(model: MissionModel, agent: str) -> Left | None:
    known, entry = model.picture.get(Progress, agent), model.chronicle.field_ledger[Progress].get(agent)
    while entry and (entry.time > model.now or entry.fact != known):
        entry = entry.earlier
    while entry:
        if isinstance(event := model.chronicle.events[entry.serial], Left):
            return event
        entry = entry.earlier
    return None
