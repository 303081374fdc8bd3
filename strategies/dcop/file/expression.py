"""A constraint written in Python, run by walking its syntax tree. It is never handed to Python to run.

Each node of the supported subset becomes a small function of the names' values. Any other node is refused.
"""

import ast
import textwrap
import warnings
from collections.abc import Callable, Container, Iterator, Sequence
from enum import Enum, auto
from operator import getitem, itemgetter
from typing import Any

from rallypoint.scenarios.values import quoted, unknown
from rallypoint.strategies.dcop.file.operations import (
    CONSTANTS,
    FUNCTIONS,
    METHODS,
    OPERATORS,
    Excess,
    Operation,
    distinct,
    weight,
)

LONGEST = 100_000
"""Characters."""
MOST_STEPS_A_VALUE = 200_000

Names = dict[str, Any]
Step = Callable[[Names], Any]


class Unsupported(ValueError):
    """With the cause, and the line within the expression."""

    def __init__(self, cause: str, line: int | None = 1) -> None:
        super().__init__(cause)
        self.line = line or 1


class _Flow(Enum):
    """What a statement gives, unless it returns a value."""

    ON = auto()
    BREAK = auto()
    CONTINUE = auto()


_JUMPS: dict[type[ast.stmt], _Flow] = {ast.Break: _Flow.BREAK, ast.Continue: _Flow.CONTINUE}
_KINDS: dict[type[ast.expr], Operation] = {ast.Tuple: tuple, ast.List: list, ast.Set: distinct}


class Expression:
    """One expression, or the body of a function that returns the value."""

    def __init__(self, text: str, variables: Container[str]) -> None:
        self.reads: dict[str, int] = {}
        """The names that it takes from outside, in order, each with its first line."""
        self.size = 0
        """Its nodes, which is about the steps of one run with no loop or list."""
        self.steps = 0
        self._variables, self._limit = variables, 0
        self._assigned: set[str] = set()
        self._functions = FUNCTIONS
        try:
            body = _parse(text)
            lone = body[0].value if len(body) == 1 and isinstance(body[0], ast.Expr) else None
            self._run = self._value(lone) if lone else self._block(body)
        except (RecursionError, MemoryError):
            raise Unsupported("it is nested too deeply") from None
        self.reads = {n: line for n, line in self.reads.items() if n in variables or n not in self._assigned}

    def __call__(self, names: Names) -> Any:
        """It may change the names."""
        self._limit = self.steps + self.size + MOST_STEPS_A_VALUE
        self.steps += self.size
        if isinstance(result := self._run(names), _Flow):
            raise ValueError("it ends without a return")
        return result

    def _spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > self._limit:
            raise Excess(f"one value takes more than {MOST_STEPS_A_VALUE:,} steps")

    def _weighed(self, value: Any) -> Any:
        """Whatever is made or read passes here, so work on long lists is paid for."""
        if type(value) is not float and not (type(value) is int and value.bit_length() < 64):
            self._spend(weight(value))
        return value

    def _block(self, body: Sequence[ast.stmt]) -> Step:
        steps = [self._statement(statement) for statement in body]

        def run(names: Names) -> Any:
            for step in steps:
                if (result := step(names)) is not _Flow.ON:
                    return result
            return _Flow.ON

        return run

    def _statement(self, node: ast.stmt) -> Step:
        self.size += 1
        match node:
            case ast.Return(value=ast.expr() as value):
                return self._value(value)
            case ast.If():
                return _choice(self._value(node.test), self._block(node.body), self._block(node.orelse))
            case ast.Assign():
                return self._assignment(node.targets, self._value(node.value))
            case ast.AugAssign(target=ast.Name() as target):
                return self._assignment(
                    [target], self._apply(OPERATORS.get(type(node.op)), node, target, node.value)
                )
            case ast.For(orelse=[]) | ast.While(orelse=[]):
                return self._loop(node)
            case ast.Break() | ast.Continue() | ast.Pass() | ast.Expr(value=ast.Constant()):
                flow = _JUMPS.get(type(node), _Flow.ON)
                return lambda _: flow
            case ast.Import() | ast.ImportFrom():
                self._import(node)
                return lambda _: _Flow.ON
        raise _outside(node)

    def _import(self, node: ast.Import | ast.ImportFrom) -> None:
        for alias in node.names:
            if isinstance(node, ast.ImportFrom) and (name := f"{node.module}.{alias.name}") in FUNCTIONS:
                self._functions = self._functions | {alias.asname or alias.name: FUNCTIONS[name]}
            elif isinstance(node, ast.ImportFrom) or (alias.name, alias.asname) != ("math", None):
                raise Unsupported(
                    f"{quoted(ast.unparse(node))} loads external Python, which is never run", node.lineno
                )

    def _assignment(self, targets: Sequence[ast.expr], value: Step) -> Step:
        binders = [self._binder(target) for target in targets]

        def run(names: Names) -> _Flow:
            result = value(names)
            for bind in binders:
                bind(names, result)
            return _Flow.ON

        return run

    def _binder(self, target: ast.expr) -> Callable[[Names, Any], None]:
        if isinstance(target, ast.Name):
            self._assigned.add(target.id)
            return lambda names, value: names.__setitem__(target.id, value)
        if not isinstance(target, ast.Tuple | ast.List):
            raise _outside(target)
        binders = [self._binder(each) for each in target.elts]

        def unpack(names: Names, values: Any) -> None:
            for bind, value in zip(binders, values, strict=True):
                bind(names, value)

        return unpack

    def _passes(self, node: ast.For | ast.While | ast.comprehension) -> Callable[[Names], Iterator[None]]:
        if isinstance(node, ast.While):
            test = self._value(node.test)
            return lambda names: (None for _ in iter(lambda: bool(test(names)), False))
        items, bind = self._value(node.iter), self._binder(node.target)
        return lambda names: (bind(names, item) for item in items(names))

    def _loop(self, node: ast.For | ast.While) -> Step:
        before = self.size
        passes, body = self._passes(node), self._block(node.body)
        cost = self.size - before

        def run(names: Names) -> Any:
            for _ in passes(names):
                self._spend(cost)
                if (result := body(names)) is _Flow.BREAK:
                    break
                if not isinstance(result, _Flow):
                    return result
            return _Flow.ON

        return run

    def _value(self, node: ast.expr) -> Step:
        self.size += 1
        match node:
            case ast.Constant(value=int() | float() | str() | None as constant):
                if isinstance(constant, str) or (isinstance(constant, int) and constant.bit_length() >= 64):
                    return lambda _: self._weighed(constant)
                return lambda _: constant
            case ast.Name() | ast.Attribute():
                return self._name(node)
            case ast.BinOp():
                return self._apply(OPERATORS.get(type(node.op)), node, node.left, node.right)
            case ast.UnaryOp():
                return self._apply(OPERATORS[type(node.op)], node, node.operand)
            case ast.IfExp():
                return _choice(self._value(node.test), self._value(node.body), self._value(node.orelse))
            case ast.Compare():
                tests = [OPERATORS[type(test)] for test in node.ops]
                return _chain(self._value(node.left), tests, [*map(self._value, node.comparators)])
            case ast.BoolOp():
                return _first(isinstance(node.op, ast.Or), [*map(self._value, node.values)])
            case ast.Call():
                return self._call(node)
        return self._collection(node)

    def _collection(self, node: ast.expr) -> Step:
        match node:
            case ast.Tuple() | ast.List() | ast.Set():
                kind = _KINDS[type(node)]
                return self._apply(lambda *items: kind(items), node, *node.elts)
            case ast.Dict() if None not in node.keys:
                items = [item for pair in zip(node.keys, node.values, strict=True) for item in pair if item]
                return self._apply(lambda *all_: dict(zip(all_[::2], all_[1::2], strict=True)), node, *items)
            case ast.Subscript():
                return self._apply(getitem, node, node.value, node.slice)
            case ast.Slice():
                ends = (end or ast.Constant(None) for end in (node.lower, node.upper, node.step))
                return self._apply(slice, node, *ends)
            case ast.ListComp() | ast.GeneratorExp() | ast.SetComp():
                return self._comprehension(node)
        raise _outside(node)

    def _name(self, node: ast.Name | ast.Attribute) -> Step:
        name = _dotted(node)
        if name in CONSTANTS and name not in self._variables and name not in self._assigned:
            return lambda _: CONSTANTS[name]
        if isinstance(node, ast.Attribute):
            raise _outside(node)
        if name not in self._assigned:
            self.reads.setdefault(name, node.lineno)
            return itemgetter(name) if name in self._variables else lambda names: self._weighed(names[name])
        return lambda names: self._weighed(names[name])

    def _call(self, node: ast.Call) -> Step:
        name = _dotted(node.func)
        if node.keywords:
            raise Unsupported(
                f"{quoted(ast.unparse(node))} names an argument: give them in order", node.lineno
            )
        if name in self._functions:
            return self._apply(self._functions[name], node, *node.args)
        if isinstance(node.func, ast.Attribute) and (method := node.func.attr) in METHODS:
            return self._apply(
                lambda it, *rest: getattr(it, method)(*rest), node, node.func.value, *node.args
            )
        if name.startswith("source."):
            raise Unsupported(f"{quoted(name)} is external Python, which is never run", node.lineno)
        if isinstance(node.func, ast.Name):
            raise Unsupported(unknown("function", name, self._functions), node.lineno)
        raise _outside(node)

    def _apply(self, operation: Operation | None, node: ast.AST, *operands: ast.expr) -> Step:
        if operation is None:
            raise _outside(node)
        steps, weighed = [*map(self._value, operands)], self._weighed
        if len(steps) == 2:
            left, right = steps
            return lambda names: weighed(operation(left(names), right(names)))
        return lambda names: weighed(operation(*[step(names) for step in steps]))

    def _comprehension(self, node: ast.ListComp | ast.GeneratorExp | ast.SetComp) -> Step:
        before, assigned = self.size, self._assigned.copy()
        levels = [(self._passes(each), [*map(self._value, each.ifs)]) for each in node.generators]
        item = self._value(node.elt)
        cost, self._assigned = self.size - before, assigned
        kind = distinct if isinstance(node, ast.SetComp) else list

        def items(names: Names, level: int) -> Iterator[Any]:
            passes, tests = levels[level]
            for _ in passes(names):
                self._spend(cost)
                if all(test(names) for test in tests):
                    yield from items(names, level + 1) if level + 1 < len(levels) else [item(names)]

        return lambda names: self._weighed(kind(items(dict(names), 0)))


def _parse(text: str) -> list[ast.stmt]:
    if len(text) > LONGEST:
        raise Unsupported(f"it is longer than {LONGEST:,} characters")
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(textwrap.dedent(text) if "\n" in text else text.strip()).body
    except SyntaxError as fault:
        raise Unsupported(f"this isn't valid Python: {fault.msg}", fault.lineno) from None
    except ValueError as fault:
        raise Unsupported(f"this isn't valid Python: {fault}") from None


def _dotted(node: ast.expr) -> str:
    if isinstance(node, ast.Attribute):
        return f"{_dotted(node.value)}.{node.attr}"
    return node.id if isinstance(node, ast.Name) else ""


def _outside(node: ast.AST) -> Unsupported:
    cause = f"{quoted(ast.unparse(node))} is outside the supported subset of Python"
    return Unsupported(cause, getattr(node, "lineno", 1))


def _choice(test: Step, then: Step, otherwise: Step) -> Step:
    return lambda names: then(names) if test(names) else otherwise(names)


def _chain(first: Step, tests: Sequence[Operation], others: Sequence[Step]) -> Step:
    links = list(zip(tests, others, strict=True))

    def run(names: Names) -> bool:
        left = first(names)
        for test, other in links:
            right = other(names)
            if not test(left, right):
                return False
            left = right
        return True

    return run


def _first(truth: bool, steps: Sequence[Step]) -> Step:
    """The first value that is true, for `or`, or false, for `and`. Failing that, the last."""

    def run(names: Names) -> Any:
        for step in steps:
            if bool(value := step(names)) is truth:
                break
        return value

    return run
