"""The paper's Ising problems, small awkward problems, and their optima by brute force."""

from itertools import product
from math import inf, isqrt

import numpy as np

from rallypoint.strategies.dcop.problem import Constraint, Problem, Sense, Variable

SHAPES = ("smallworld", "grid", "random")
AGREE = np.array([[1.0, -1.0], [-1.0, 1.0]])


def links(shape, count, random):
    if shape == "grid":
        side = isqrt(count)
        return [(i, i + 1) for i in range(count) if (i + 1) % side] + [
            (i, i + side) for i in range(count - side)
        ]
    found = {tuple(sorted((i, (i + 1) % count))) for i in range(count)} if shape == "smallworld" else set()
    for i in range(count):
        wanted = len(found) + (3 if shape == "random" else random.random() < 0.3)
        while len(found) < wanted:
            if (j := int(random.integers(count))) != i:
                found.add((min(i, j), max(i, j)))
    return sorted(found)


def ising(shape, count=100, seed=0):
    random = np.random.default_rng(seed)
    pairs = [
        Constraint(f"b{i}_{j}", (i, j), random.uniform(-1.6, 1.6) * AGREE)
        for i, j in links(shape, count, random)
    ]
    fields = [Constraint(f"u{i}", (i,), random.uniform(-0.05, 0.05) * AGREE[0]) for i in range(count)]
    return Problem(tuple(Variable(f"x{i}", (0, 1)) for i in range(count)), (*fields, *pairs))


def awkward(seed, widest=3):
    """Mixed sizes and arities, repeated scopes, loose variables, both senses, ties and hard constraints."""
    random = np.random.default_rng(seed)
    sizes = random.choice([1, 2, 2, 2, 3, 4], random.integers(1, 7)).tolist()
    sense, whole, hard = (Sense.MIN, Sense.MAX)[seed % 2], random.random() < 0.5, random.choice([0, 0, 0.2])
    constraints = []
    for number in range(random.integers(0, 14)):
        arity = min(random.choice([0, 1, 1, 2, 2, 2, 2, 2, 3]), widest, len(sizes))
        scope = tuple(random.permutation(len(sizes))[:arity].tolist())
        shape = [sizes[each] for each in scope]
        table = random.uniform(-3, 3, shape)
        table = np.where(random.random(shape) < hard, -inf * sense, table.round() if whole else table)
        constraints.append(Constraint(f"c{number}", scope, table))
    variables = tuple(Variable(f"v{number}", range(size)) for number, size in enumerate(sizes))
    return Problem(variables, tuple(constraints), sense)


def brute_force(problem):
    every = product(*(range(len(variable.domain)) for variable in problem.variables))
    return problem.sense * max(problem.sense * problem.value(choices) for choices in every)


def binary(count, tables, size=2):
    constraints = (
        Constraint(f"c{n}", scope, np.array(table, float)) for n, (scope, table) in enumerate(tables)
    )
    return Problem(tuple(Variable(f"x{n}", range(size)) for n in range(count)), tuple(constraints))


def worked_example():
    """The paper's triangle: a pair earns 10 unless both are 0, and each variable pays to be 1."""
    pairs = [(pair, [[0, 10], [10, 10]]) for pair in ((0, 1), (0, 2), (1, 2))]
    return binary(3, [((0,), [0, -5]), ((1,), [0, -10]), ((2,), [0, -2]), *pairs])
