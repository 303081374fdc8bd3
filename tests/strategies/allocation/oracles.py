"""Answers worked out with none of the peers' code: by brute force, by a MILP and by networkx."""

from itertools import combinations, pairwise, product
from math import inf

import networkx as nx
import pulp


def choices(problem, agent):
    tasks = {task.name for task in problem.tasks}
    if agent.pin in tasks:
        return [agent.pin]
    return [None, *(task for task in agent.options if task in tasks and task not in agent.bans)]


def brute_force(problem):
    names = [agent.name for agent in problem.agents]
    every = product(*(choices(problem, agent) for agent in problem.agents))
    return max(problem.value(dict(zip(names, tasks, strict=True))) for tasks in every)


def optimum(problem):
    """Each task picks one team, and each agent is in one team or idle. Proven by HiGHS, with no gap."""
    model = pulp.LpProblem("allocation", pulp.LpMinimize)
    allowed = {agent.name: choices(problem, agent) for agent in problem.agents}
    agents = {agent.name: agent for agent in problem.agents}
    terms, places = [], {name: [] for name in agents}

    def pick(value):
        terms.append((model.add_variable(f"x{len(terms)}", 0, 1, pulp.LpInteger), value))
        return terms[-1][0]

    for task in problem.tasks:
        able = [name for name in agents if task.name in allowed[name]]
        picks = []
        for team in (team for size in range(len(able) + 1) for team in combinations(able, size)):
            own = sum(agents[name].options[task.name] for name in team)
            picks.append(pick(task.utility.value(frozenset(team)) + own))
            for name in team:
                places[name].append(picks[-1])
        model += pulp.lpSum(picks) == 1
    for name, agent in agents.items():
        idling = [pick(agent.idle)] if None in allowed[name] else []
        model += pulp.lpSum(places[name] + idling) == 1
    model += pulp.lpSum(-value * variable for variable, value in terms)
    # With no limit on time, HiGHS stops only at a proven optimum, and the model always has one.
    model.solve(pulp.HiGHS(msg=False, gapRel=0))  # HiGHS refuses a second number of threads in one process.
    return sum(value * round(variable.value()) for variable, value in terms)


def factor_graph(network):
    """As the problem defines it, with the weights that the tasks have announced."""
    problem, graph = network.problem, nx.Graph()
    graph.add_nodes_from(peer.name for peer in network.peers)
    for agent in problem.agents:
        for task in filter(None, choices(problem, agent)):
            graph.add_edge(agent.name, task, weight=network.tasks[task].sketch().weights[agent.name])
    return graph


def forest(network):
    """The settled forest, from the parents alone."""
    graph = nx.Graph()
    for sketch in (peer.sketch() for peer in network.peers):
        graph.add_node(sketch.name)
        if sketch.parent is not None:
            graph.add_edge(sketch.name, sketch.parent, weight=sketch.weights[sketch.parent])
    return graph


def heaviest_forest(network):
    return nx.maximum_spanning_tree(factor_graph(network)).size("weight")


def has_cycle(network):
    """Among the parents, on every edge that is still open at the parent's end. It may be asked mid-repair."""
    sketches = {peer.name: peer.sketch() for peer in network.peers}
    parents = {
        name: sketch.parent
        for name, sketch in sketches.items()
        if sketch.parent in sketches and name in sketches[sketch.parent].weights
    }
    while dangling := [name for name, parent in parents.items() if parent not in parents]:
        for name in dangling:
            del parents[name]
    return bool(parents)


def spans(tree, graph):
    return nx.is_forest(tree) and tree.number_of_edges() == len(graph) - nx.number_connected_components(graph)


def shortest_improvable_cycle(tree, graph):
    """The fewest edges in a cycle whose spare edge outweighs one of its branches."""
    lengths = []
    for first, second, weight in graph.edges(data="weight"):
        path = nx.shortest_path(tree, first, second)
        if any(tree.edges[edge]["weight"] < weight for edge in pairwise(path)):
            lengths.append(len(path))
    return min(lengths, default=inf)
