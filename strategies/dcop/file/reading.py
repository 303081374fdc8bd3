"""Read a problem in pyDcop's YAML. Agents, routes and hints only place work, and are passed over."""

from pathlib import Path

from rallypoint.maps.collector import collector_paused
from rallypoint.maps.files import InputError
from rallypoint.scenarios.text import read_text
from rallypoint.scenarios.values import fold, quoted, unknown
from rallypoint.strategies.dcop.file.document import Block, Keys, read_document
from rallypoint.strategies.dcop.file.domains import Domain, read_domain
from rallypoint.strategies.dcop.file.expression import Expression, Unsupported
from rallypoint.strategies.dcop.file.section import Section
from rallypoint.strategies.dcop.file.tables import Tabulator
from rallypoint.strategies.dcop.problem import Constraint, Floats, Problem, Sense, Value, Variable

LARGEST_FILE = 256 * 2**20
"""Bytes."""

_SENSES = {
    word: sense for sense in Sense for end in ("", "imise", "imize") for word in [sense.name.lower() + end]
}


def read_problem(path: str | Path) -> Problem:
    text = read_text(path, LARGEST_FILE)
    try:
        return parse_problem(text)
    except InputError as fault:
        raise InputError(fault.cause, path, fault.line, fault.column) from None


def parse_problem(text: str) -> Problem:
    with collector_paused():
        data = read_document(text)
        if not isinstance(data, Keys):
            raise InputError("this is no pyDcop problem: it needs an objective, domains and variables")
        return _Reader(Section("", "", data, None)).problem()


class _Reader:
    def __init__(self, top: Section) -> None:
        self._top = top
        top.refuse_slips("objective", "domains", "variables", "external_variables", "constraints")
        objective = top.text("objective")
        if fold(objective) not in _SENSES:
            raise top.fault(f"the objective is min or max, not {quoted(objective)}", "objective")
        self._sense = _SENSES[fold(objective)]
        self._tabulator = Tabulator(self._sense)
        self._named = {section.name: read_domain(section) for section in top.sections("domains", "domain")}
        self._domains: dict[str, Domain] = {}
        """By variable, the external ones too."""
        self._numbers: dict[str, int] = {}
        self._external: dict[str, int] = {}

    def problem(self) -> Problem:
        top, costed = self._top, []
        top.get("variables")
        for section in top.sections("variables", "variable"):
            section.refuse_slips("domain", "cost_function")
            self._tabulator.reserve(section, [len(self._declare(section).values)])
            self._numbers[section.name] = len(self._numbers)
            if "cost_function" in section:
                costed.append(section)
        for section in top.sections("external_variables", "external variable"):
            self._declare(section)
            self._external[section.name] = self._place(section, section.name, section.text("initial_value"))
        constraints = [self._computed(section, "cost_function") for section in costed]
        constraints += map(self._constraint, top.sections("constraints", "constraint"))
        variables = tuple(Variable(name, self._domains[name].values) for name in self._numbers)
        return Problem(variables, tuple(constraints), self._sense)

    def _declare(self, section: Section) -> Domain:
        if section.name in self._domains:
            raise section.fault("a variable has this name already")
        if (name := section.text("domain")) not in self._named:
            raise section.fault(unknown("domain", name, self._named), "domain")
        self._domains[section.name] = self._named[name]
        return self._named[name]

    def _constraint(self, section: Section) -> Constraint:
        if "source" in section:
            cause = f"it loads external Python from {quoted(section.get('source'))}, which is never run"
            raise section.fault(f"{cause}; write the function in the file itself", "source")
        section.refuse_slips("type", "function", "variables", "values", "default", "partial")
        match fold(section.text("type")):
            case "intention" | "intentional" | "intensional":
                return self._computed(section, "function")
            case "extensional" | "extension":
                return self._listed(section)
        raise section.fault(unknown("type", section.text("type"), ("intention", "extensional")), "type")

    def _listed(self, section: Section) -> Constraint:
        names = [name.strip() for name in section.texts("variables")]
        scope = {name: self._domain(section, name, section.line_of("variables")) for name in names}
        if len(scope) < len(names):
            raise section.fault("it lists a variable twice", "variables")
        table, fixed = self._tabulator.listed(section, scope), self._fixed(section, names)
        if fixed:
            table = table[*(fixed.get(name, slice(None)) for name in names), ...]
        return self._made(section, [name for name in names if name not in fixed], table)

    def _computed(self, section: Section, key: str) -> Constraint:
        text, line = section.text(key), section.line_of(key)
        above = line if isinstance(text, Block) else line - 1
        try:
            expression = Expression(text, self._domains)
        except Unsupported as fault:
            raise section.fault(str(fault), line=above + fault.line) from None
        scope = {name: self._domain(section, name, above + at) for name, at in expression.reads.items()}
        fixed = self._fixed(section, list(scope))
        values: dict[str, Value] = {name: scope.pop(name).values[place] for name, place in fixed.items()}
        return self._made(
            section, list(scope), self._tabulator.computed(section, key, expression, scope, values)
        )

    def _made(self, section: Section, names: list[str], table: Floats) -> Constraint:
        return Constraint(section.name, tuple(self._numbers[name] for name in names), table)

    def _fixed(self, section: Section, names: list[str]) -> dict[str, int]:
        """The variables that are external, or that `partial` freezes, each with the place of its value."""
        fixed = {name: self._external[name] for name in names if name in self._external}
        for name, (word, line) in section.entries("partial").items():
            if name not in names or not isinstance(word, str):
                raise section.fault(
                    f"'partial' needs one value for a variable in use, not for {quoted(name)}", line=line
                )
            fixed[name] = self._place(section, name, word, line)
        return fixed

    def _domain(self, section: Section, name: str, line: int) -> Domain:
        if name not in self._domains:
            raise section.fault(unknown("variable", name, self._domains), line=line)
        return self._domains[name]

    def _place(self, section: Section, name: str, word: str, line: int | None = None) -> int:
        if (place := self._domains[name].place(word)) is None:
            raise section.fault(
                f"{quoted(word)} is not in the domain of {quoted(name)}", "initial_value", line
            )
        return place
