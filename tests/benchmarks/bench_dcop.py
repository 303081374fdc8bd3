"""Constraint optimisation. Name `paper`, `speed`, `scale`, `files` or `toulbar2`, or run them all."""

import sys
import time
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from importlib.util import find_spec
from itertools import islice
from math import ceil
from pathlib import Path
from statistics import fmean, stdev

import numpy as np

from rallypoint.strategies.dcop.file.reading import parse_problem
from rallypoint.strategies.dcop.graph import Graph
from rallypoint.strategies.dcop.solving import METHODS, solve

sys.path.insert(0, str(Path(__file__).parents[2]))
from tests.strategies.dcop.problems import SHAPES, ising

INSTANCES, CYCLES = 25, 300
PAPER = {"eu-dac": (85, 70, 55), "mgm-2": (15, 15, 5), "mgm-3": (30, 20, 10)}
QUICK = ("eu-dac", "dsa", "max-sum")


def row(*cells):
    print(f"{cells[0]:<28}" + "".join(f"{cell:>22}" for cell in cells[1:]), flush=True)


def timed(work, *arguments, **options):
    start = time.process_time()
    return work(*arguments, **options), time.process_time() - start


def percent(shares):
    shares = list(shares)
    return f"{100 * fmean(shares):.1f} ± {196 * stdev(shares) / len(shares) ** 0.5:.1f}"


def paper():
    """Means over the instances, with 95% intervals."""
    names = ("eu-dac", "dacsa", "mgm-2", "mgm-3", "dsa", "max-sum", "auto")
    runs = {}
    for shape in SHAPES:
        problems = [ising(shape, seed=seed) for seed in range(INSTANCES)]
        for name in names:
            cycles = None if name == "auto" or name.startswith("mgm") else CYCLES
            runs[shape, name] = [solve(each, name, cycles=cycles, seed=n) for n, each in enumerate(problems)]
    row("% proven (paper)", *SHAPES)
    for name in ("eu-dac", "dacsa", "mgm-2", "mgm-3", "auto"):
        ours = [
            percent(run.guarantee or run.value / run.bound for run in runs[shape, name]) for shape in SHAPES
        ]
        row(name, *(f"{a} ({b})" for a, b in zip(ours, PAPER.get(name, "---"), strict=True)))
    row("% of auto's bound found", *SHAPES)
    for name in names:
        pairs = (zip(runs[shape, name], runs[shape, "auto"], strict=True) for shape in SHAPES)
        row(name, *(percent(run.value / auto.bound for run, auto in each) for each in pairs))
    row("% gain of eu-dac", *SHAPES)
    for name in names[1:4]:
        for cycle in (20, 100, CYCLES):
            pairs = (zip(runs[shape, "eu-dac"], runs[shape, name], strict=True) for shape in SHAPES)
            gains = (percent(value_at(a, cycle) / value_at(b, cycle) - 1 for a, b in each) for each in pairs)
            row(f"over {name}, cycle {cycle}", *gains)


def value_at(run, cycle):
    return max(standing.value for standing in run.history if standing.cycle <= cycle)


def speed():
    row("100 variables", *SHAPES)
    for name in (*QUICK, "eu-dac-agents"):
        runs = (timed(solve, ising(shape), name, cycles=2000 if name in QUICK else 30) for shape in SHAPES)
        row(f"{name}, cycles/s", *(f"{run.cycles / seconds:,.0f}" for run, seconds in runs))
    slowest = (max(timed(solve, ising(shape, seed=seed))[1] for seed in range(5)) for shape in SHAPES)
    row("auto, slowest of 5, s", *(f"{seconds:.2f}" for seconds in slowest))


def scale():
    row("grid of", *(f"{name}, ms/cycle" for name in QUICK), "eu-dac, peak MB")
    for count in (1024, 10_000, 316**2):
        problem = ising("grid", count)
        graph, times = Graph(problem), []
        for name in QUICK:
            cycles = METHODS[name](graph, None, np.random.default_rng(0), None)
            next(cycles)
            times.append(timed(sum, (1 for _ in islice(cycles, 40)))[1] / 40)
        tracemalloc.start()
        solve(problem, "eu-dac", cycles=3)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        row(f"{count:,}", *(f"{1000 * seconds:.2f}" for seconds in times), f"{peak / 1e6:.1f}")


def as_yaml(problem):
    lines = ["objective: max", "domains: {spin: {values: [0, 1]}}", "variables:"]
    lines += [f"  {variable.name}:\n    domain: spin" for variable in problem.variables]
    lines.append("constraints:")
    for each in problem.constraints:
        names, reward = ", ".join(f"x{variable}" for variable in each.scope), each.table.flat[0]
        same, other = ("0", "1") if len(each.scope) == 1 else ("0 0 | 1 1", "0 1 | 1 0")
        lines.append(f"  {each.name}:\n    type: extensional\n    variables: [{names}]\n    values:")
        lines.append(f"      {reward}: {same}\n      {-reward}: {other}")
    return "\n".join(lines)


def files():
    row("grid of", "MB", "seconds to read")
    for count in (1024, 10_000, 316**2):
        text = as_yaml(ising("grid", count))
        row(f"{count:,}", f"{len(text) / 1e6:.1f}", f"{timed(parse_problem, text)[1]:.2f}")


def by_toulbar2(shape, count, seconds, options):
    import pytoulbar2

    problem = ising(shape, count)
    start = time.process_time()
    model = pytoulbar2.CFN(resolution=6, **options)
    for variable in problem.variables:
        model.AddVariable(variable.name, variable.domain)
    for each in problem.constraints:
        model.AddFunction(list(each.scope), (-each.table).ravel().tolist())
    found = model.Solve(timeLimit=seconds)
    value = problem.value(found[0]) if found else -np.inf
    return value, -model.GetDDualBound(), time.process_time() - start


def toulbar2():
    if not find_spec("pytoulbar2"):
        print("pytoulbar2 is not installed, so it is left out: pip install 'rallypoint[bench]'")
    rivals = {"toulbar2": {}, "toulbar2, VAC": {"vac": 1}} if find_spec("pytoulbar2") else {}
    for count in (100, 10_000):
        for shape in SHAPES:
            row(f"{shape}, {count:,}", "value", "bound", "seconds")
            ours, seconds = timed(solve, ising(shape, count))
            row("  auto", f"{ours.value:,.2f}", f"{ours.bound:,.2f}", f"{seconds:.2f}")
            for name, options in rivals.items():
                # It keeps its state and its timer in the process, and takes only whole seconds.
                with ProcessPoolExecutor(1) as pool:
                    figures = pool.submit(by_toulbar2, shape, count, ceil(seconds), options).result()
                row(f"  {name}", *(f"{figure:,.2f}" for figure in figures))


if __name__ == "__main__":
    for part in (paper, speed, scale, files, toulbar2):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
