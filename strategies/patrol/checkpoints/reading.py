"""Read a checkpoint problem from JSON or YAML. Nodes keep the spelling that their author gave them."""

from collections import defaultdict
from pathlib import Path
from typing import Annotated

from pydantic import BeforeValidator

from rallypoint.scenarios.file.problem_files import read_problem
from rallypoint.scenarios.file.sections import Section, as_list, listed
from rallypoint.scenarios.patrol.games.checkpoints.problem import Problem, Target
from rallypoint.scenarios.values import Fault, number, quoted, unknown
from rallypoint.strategies.patrol.game_files import GameFile, Units, author_name

MOST_EDGES = 500_000
MOST_PLACES = 2_000
"""Of sources, and of targets."""
LEAST_LOSS, MOST_LOSS = 1e-12, 1e15


def read_checkpoints(path: Path) -> Problem:
    return read_problem(path, build)


def _node(value: object) -> str:
    return author_name(value, "the name of a node")


def _pair(value: object) -> tuple[str, str]:
    if len(ends := as_list(value)) != 2:
        found = f"a list of {len(ends)}" if isinstance(value, list) else quoted(value)
        raise ValueError(f"an edge is two nodes, such as [gate, square], not {found}")
    return _node(ends[0]), _node(ends[1])


def _loss(value: object) -> float:
    if (loss := number(value)) < 0:
        raise ValueError(f"a loss of {loss:g} would reward being caught: give the harm done, 0 or more")
    return number(value, LEAST_LOSS, MOST_LOSS) if loss else 0.0


def _nodes(value: object) -> object:
    return [value] if isinstance(value, int | float) else value  # A lone node may be named 0.


_Node = Annotated[str, BeforeValidator(_node)]
_Edges = Annotated[list[Annotated[tuple[str, str], BeforeValidator(_pair)]], listed("edges", MOST_EDGES)]


class _Target(Section):
    id: _Node
    loss: Annotated[float, BeforeValidator(_loss)]


class _File(GameFile):
    edges: _Edges
    sources: Annotated[list[_Node], listed("sources", MOST_PLACES, least=1), BeforeValidator(_nodes)]
    targets: Annotated[list[_Target], listed("targets", MOST_PLACES, least=1)]
    checkpoints: Units
    pinned: _Edges = []  # noqa: RUF012 (pydantic copies defaults)
    forbidden: _Edges = []  # noqa: RUF012


def build(data: object) -> Problem:
    """Raises `Fault` at the first thing that is wrong."""
    file = _File.checked(data)
    nodes: dict[str, int] = {}
    edges = tuple((nodes.setdefault(a, len(nodes)), nodes.setdefault(b, len(nodes))) for a, b in file.edges)
    sources = [_known(nodes, name, "sources", row) for row, name in enumerate(file.sources)]
    targets: dict[str, Target] = {}
    for row, target in enumerate(file.targets):
        if target.id in targets:
            raise Fault(f"the target {quoted(target.id)} is given twice", "targets", row, "id")
        targets[target.id] = Target(_known(nodes, target.id, "targets", row, "id"), target.loss)
    pinned, forbidden = _orders(file, nodes)
    return Problem(
        edges,
        tuple(sources),
        tuple(targets.values()),
        file.checkpoints,
        pinned,
        forbidden,
        names=tuple(nodes),
    )


def _known(nodes: dict[str, int], name: str, *path: str | int) -> int:
    if name not in nodes:
        raise Fault(f"no edge ends here: {unknown('node', name, nodes)}", *path)
    return nodes[name]


def _orders(file: _File, nodes: dict[str, int]) -> tuple[frozenset[int], frozenset[int]]:
    """The pinned edges and the forbidden. A pair of nodes names every edge between them."""
    between: dict[frozenset[str], list[int]] = defaultdict(list)
    for edge, pair in enumerate(file.edges if file.pinned or file.forbidden else ()):
        between[frozenset(pair)].append(edge)

    def named(pair: tuple[str, str], key: str, row: int) -> list[int]:
        for name in pair:
            _known(nodes, name, key, row)
        if frozenset(pair) not in between:
            raise Fault(f"no edge joins {quoted(pair[0])} and {quoted(pair[1])}", key, row)
        return between[frozenset(pair)]

    pinned: set[int] = set()
    for row, pair in enumerate(file.pinned):
        pinned.update(named(pair, "pinned", row))
        if len(pinned) > file.checkpoints:
            cause = f"this pins more edges ({len(pinned)}) than there are checkpoints ({file.checkpoints})"
            raise Fault(cause, "pinned", row)
    forbidden: set[int] = set()
    for row, pair in enumerate(file.forbidden):
        if not pinned.isdisjoint(edges := named(pair, "forbidden", row)):
            raise Fault(
                f"the edge from {quoted(pair[0])} to {quoted(pair[1])} is also pinned", "forbidden", row
            )
        forbidden.update(edges)
    return frozenset(pinned), frozenset(forbidden)
