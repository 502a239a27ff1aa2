"""The two-variable clauses of a formula as a signed graph, in which toxic cycles are sought.

Both paths number their variables and clauses and then search here.
"""

import math
from collections import defaultdict, deque
from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple, TypeAlias

import networkx as nx
import numpy as np
import scipy.sparse as sp

from ..utils.types import Array

_FEW_LINKS = 500


class Link(NamedTuple):
    """The clause x + y = rhs."""

    clause: int
    x: int
    y: int
    rhs: int


Cycle: TypeAlias = list[int]  # variable, clause, variable, clause, ...
Adjacency: TypeAlias = dict[int, dict[int, tuple[int, int]]]  # x -> clause -> (y, rhs)


def suspect_links(clauses: Array, ends: Array, rhs: Array) -> list[Link]:
    """Links from arrays. Of many, only those in unsatisfiable components become objects."""
    rows = np.column_stack([clauses, ends, rhs])
    if len(rows) > _FEW_LINKS:
        from scipy.sparse.csgraph import connected_components

        # One node for each value of each variable: a contradiction joins x = 0 to x = 1.
        x, y = 2 * np.unique(ends.ravel(), return_inverse=True)[1].astype(np.int32).reshape(-1, 2).T
        size = int(max(x.max(), y.max())) + 2
        pairs = np.concatenate([x, x + 1]), np.concatenate([y + rhs, y + 1 - rhs])
        cover = sp.csr_array((np.ones(2 * len(x)), pairs), shape=(size, size))
        component = connected_components(cover, directed=False)[1]
        rows = rows[component[x] == component[x + 1]]
    return list(map(Link._make, rows.tolist()))


def find_cycle(links: Iterable[Link]) -> Cycle | None:
    """One toxic cycle, in linear time: a violated link, closed through the spanning forest."""
    parent: dict[int, tuple[int, int]] = {}
    link = next(_violated_links(_adjacency(links), parent), None)
    if link is None:
        return None
    left, right = _path_to_root(link.x, parent), _path_to_root(link.y, parent)
    while min(len(left), len(right)) > 1 and left[-2] == right[-2]:
        del left[-2:], right[-2:]
    return _canonical([*left, *reversed(right[:-1]), link.clause])


def all_cycles(links: Iterable[Link], length_bound: int | None) -> Iterator[Cycle]:
    """Every toxic cycle once, lazily.

    Each holds a link that the spanning forest's assignment violates. So list the cycles
    through one such link, delete it, and go on to the next.
    """
    bound = math.inf if length_bound is None else length_bound
    for block in toxic_blocks(links):
        adjacency = _adjacency(block)
        for link in list(_violated_links(adjacency, {})):
            del adjacency[link.x][link.clause], adjacency[link.y][link.clause]
            yield from map(_canonical, _cycles_through(link, adjacency, bound))


def toxic_blocks(links: Iterable[Link]) -> Iterator[list[Link]]:
    """The unsatisfiable 2-connected parts. Their links are exactly those on a toxic cycle."""
    by_node = {~link.clause: link for link in links}  # negative, apart from the variables
    if not any(_violated_links(_adjacency(by_node.values()), {})):
        return
    graph = nx.Graph((node, end) for node, link in by_node.items() for end in (link.x, link.y))
    for nodes in nx.biconnected_components(graph):
        if len(nodes) > 2:
            block = sorted(by_node[node] for node in nodes if node < 0)
            if any(_violated_links(_adjacency(block), {})):
                yield block


def _adjacency(links: Iterable[Link]) -> Adjacency:
    adjacency: Adjacency = defaultdict(dict)
    for clause, x, y, rhs in links:
        adjacency[x][clause] = y, rhs
        adjacency[y][clause] = x, rhs
    return adjacency


def _violated_links(adjacency: Adjacency, parent: dict[int, tuple[int, int]]) -> Iterator[Link]:
    """Satisfy a breadth-first forest, recorded in `parent`, and yield the links left violated."""
    value: dict[int, int] = {}
    for root in adjacency:
        if root in value:
            continue
        value[root] = 0
        queue = deque([root])
        while queue:
            x = queue.popleft()
            for clause, (y, rhs) in adjacency[x].items():
                if y not in value:
                    value[y], parent[y] = value[x] ^ rhs, (clause, x)
                    queue.append(y)
                elif x < y and value[x] ^ value[y] != rhs:
                    yield Link(clause, x, y, rhs)


def _path_to_root(x: int, parent: dict[int, tuple[int, int]]) -> list[int]:
    path = [x]
    while path[-1] in parent:
        path += parent[path[-1]]
    return path


def _cycles_through(link: Link, adjacency: Adjacency, bound: float) -> Iterator[Cycle]:
    """Depth-first search for the paths from link.y to link.x that make the sum odd."""
    path = {link.x: link.clause}  # each variable with the clause by which the path leaves it

    def onward(x: int, total: int) -> list[tuple[int, int, int]]:
        """The moves from x that can still close an odd cycle, the most promising last."""
        room = bound - len(path)
        moves = [
            (clause, y, total ^ rhs)
            for clause, (y, rhs) in adjacency[x].items()
            if room >= 0 and (y not in path or (y == link.x and total ^ rhs))
        ]
        if len(moves) < 2:
            return moves
        distance = _odd_distances(adjacency, link.x, path, room)
        hopeful = [move for move in moves if move[1:] in distance]
        return sorted(hopeful, key=lambda move: distance[move[1:]], reverse=True)

    path[link.y] = -1
    stack = [(link.y, onward(link.y, link.rhs))]
    while stack:
        x, moves = stack[-1]
        if not moves:
            del path[stack.pop()[0]]
            continue
        path[x], y, total = moves.pop()
        if y == link.x:
            yield [node for pair in path.items() for node in pair]
        else:
            path[y] = -1
            stack.append((y, onward(y, total)))


def _odd_distances(
    adjacency: Adjacency, goal: int, blocked: Container[int], radius: float
) -> dict[tuple[int, int], int]:
    """For (variable, sum so far), the shortest walk to the goal that leaves the sum odd."""
    distance = {(goal, 1): 0}
    queue = deque(distance)
    while queue and distance[queue[0]] < radius:
        x, total = state = queue.popleft()
        for y, rhs in adjacency[x].values():
            if y not in blocked and (y, total ^ rhs) not in distance:
                distance[y, total ^ rhs] = distance[state] + 1
                queue.append((y, total ^ rhs))
    return distance


def _canonical(cycle: Cycle) -> Cycle:
    """Start at the first variable and leave it by the earlier of its two clauses."""
    start = 2 * cycle[::2].index(min(cycle[::2]))
    cycle = cycle[start:] + cycle[:start]
    return cycle if cycle[1] < cycle[-1] else cycle[:1] + cycle[:0:-1]
