"""The search for toxic cycles, which serves both APIs.

The two-variable clauses form a signed graph, and a cycle in it is toxic if its right-hand sides
sum to 1. The search satisfies a spanning forest. Each clause that this assignment violates closes
a toxic cycle through the forest, and each toxic cycle holds such a clause.
"""

import math
from collections import defaultdict, deque
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import Any, TypeAlias

import networkx as nx

# The clause a that says x + y = rhs, as (a, x, y, rhs) with x < y. A named tuple would double the
# time on a large formula, mostly in the garbage collector.
Link: TypeAlias = tuple[int, int, int, int]
Cycle: TypeAlias = list[int]  # variable, clause, variable, clause, ...
# For a node and the sum up to it, the next node of a shortest walk that ends with the sum 1.
Walks: TypeAlias = dict[tuple[int, int], int]


class _FactorGraph:
    """Links as a factor graph. The variable x is the node x, and the clause a the node ~a < 0."""

    def __init__(self, links: Iterable[Link]) -> None:
        self.neighbors: dict[int, Any] = defaultdict(list)
        self.rhs: dict[int, int] = {}
        self.add(links)

    def add(self, links: Iterable[Link]) -> None:
        for clause, x, y, rhs in links:
            a = ~clause
            self.neighbors[a] = (x, y)
            self.rhs[a] = rhs
            self.neighbors[x].append(a)
            self.neighbors[y].append(a)


def find_cycle(links: Iterable[Link]) -> Cycle | None:
    """One toxic cycle, in linear time: a violated link, closed through the forest."""
    parent: dict[int, int] = {}
    for a, x, y, _ in _violated_links(_FactorGraph(links), parent):
        left, right = _path_to_root(x, parent), _path_to_root(y, parent)
        # Drop what the two paths share, except for the node at which they meet.
        while min(len(left), len(right)) > 1 and left[-2] == right[-2]:
            del left[-1], right[-1]
        return _from_first_variable([~a, *left, *reversed(right[:-1])])
    return None


def all_cycles(links: Sequence[Link], length_bound: int | None) -> Iterator[Cycle]:
    """Every toxic cycle once, lazily. The one that is found without a search comes first."""
    max_nodes = math.inf if length_bound is None else 2 * length_bound
    first = find_cycle(links)
    if first is None:
        return
    if len(first) <= max_nodes:
        yield first
    for block in toxic_blocks(links):
        # Take the violated links out, and list the cycles that each one closes as it comes back.
        violated = dict.fromkeys(_violated_links(_FactorGraph(block), {}))
        graph = _FactorGraph(link for link in block if link not in violated)
        for link in violated:
            graph.add([link])
            cycles = map(_from_first_variable, _cycles_through(graph, ~link[0], max_nodes))
            yield from (cycle for cycle in cycles if cycle != first)


def toxic_blocks(links: Iterable[Link]) -> Iterator[list[Link]]:
    """The unsatisfiable 2-connected parts. They hold just the links that lie on toxic cycles."""
    link_at = {~link[0]: link for link in links}
    graph = _FactorGraph(link_at.values())
    if any(_violated_links(graph, {})):
        for nodes in nx.biconnected_components(nx.Graph(graph.neighbors)):
            block = sorted(link_at[a] for a in nodes if a in link_at)
            if len(block) > 1 and any(_violated_links(_FactorGraph(block), {})):
                yield block


def _violated_links(graph: _FactorGraph, parent: dict[int, int]) -> Iterator[Link]:
    """Satisfy a breadth-first forest, recorded in `parent`, and yield the links left violated."""
    value: dict[int, int] = {}
    for root in graph.neighbors:
        if root in graph.rhs or root in value:  # a clause, or a variable of an earlier tree
            continue
        value[root] = 0
        queue = deque([root])
        while queue:
            x = queue.popleft()
            for a in graph.neighbors[x]:
                first, second = graph.neighbors[a]
                y = second if x == first else first
                if y not in value:
                    value[y] = value[x] ^ graph.rhs[a]
                    parent[y] = a
                    parent[a] = x
                    queue.append(y)
                elif x < y and value[x] ^ value[y] != graph.rhs[a]:
                    yield ~a, x, y, graph.rhs[a]


def _path_to_root(node: int, parent: dict[int, int]) -> list[int]:
    path = [node]
    while path[-1] in parent:
        path.append(parent[path[-1]])
    return path


def _cycles_through(graph: _FactorGraph, a: int, max_nodes: float) -> Iterator[list[int]]:
    """Search depth first for the paths from one variable of `a` to the other with the sum 1."""
    start, goal = graph.neighbors[a]
    path = {a: graph.rhs[a]}  # each node with the sum up to it

    def hopeful(nodes: list[int], total: int) -> Iterator[tuple[int, Walks]]:
        """The nodes from which a walk outside the path can still reach the goal with the sum 1."""
        walks = _shortest_walks(graph, goal, path, max_nodes - len(path)) if nodes else {}
        return ((node, walks) for node in nodes if (node, total ^ graph.rhs.get(node, 0)) in walks)

    def moves(node: int, walks: Walks) -> Iterator[tuple[int, Walks]]:
        """Follow the known walk first. Only the other neighbours need a new search."""
        best = walks[node, path[node]]
        if best not in path:
            yield best, walks
        yield from hopeful(
            [v for v in graph.neighbors[node] if v != best and v not in path], path[node]
        )

    stack = [(a, hopeful([start], path[a]))]
    while stack:
        last, options = stack[-1]
        for node, walks in options:
            if node == goal:
                yield [*path, goal]
            else:
                path[node] = path[last] ^ graph.rhs.get(node, 0)
                stack.append((node, moves(node, walks)))
                break
        else:  # no option is left, so step back
            stack.pop()
            del path[last]


def _shortest_walks(
    graph: _FactorGraph, goal: int, blocked: Container[int], max_nodes: float
) -> Walks:
    """Search breadth first from the goal, over each node with each sum up to it."""
    walks: Walks = {(goal, 1): goal}
    level = list(walks)
    length = 1
    while level and length < max_nodes:
        nearer = level
        level = []
        length += 1
        for node, total in nearer:
            total_before = total ^ graph.rhs.get(node, 0)
            for before in graph.neighbors[node]:
                if (before, total_before) not in walks and before not in blocked and before != goal:
                    walks[before, total_before] = node
                    level.append((before, total_before))
    return walks


def _from_first_variable(nodes: list[int]) -> Cycle:
    """Write ``[clause, variable, ...]`` in the one form that every cycle is reported in.

    The form starts at the least variable, and goes on to the lesser of its two clauses.
    """
    first = nodes.index(min(nodes[1::2]))
    cycle = [node if node >= 0 else ~node for node in nodes[first:] + nodes[:first]]
    if cycle[1] > cycle[-1]:
        cycle[1:] = reversed(cycle[1:])
    return cycle
