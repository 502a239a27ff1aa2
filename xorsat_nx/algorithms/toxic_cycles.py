"""Toxic cycles: cycles of two-variable clauses whose right-hand sides sum to 1.

Around such a cycle every variable occurs twice, so its equations add up to 0 = 1. The search
satisfies a spanning forest of the two-variable clauses. Each clause that this assignment violates
closes a toxic cycle through the forest, and each toxic cycle holds such a clause.
"""

import math
from collections import defaultdict, deque
from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple, TypeAlias

import networkx as nx

from ..model.graph import CLAUSE, node_order, right_side
from ..model.guards import takes_graph
from ..utils.docstrings import documented
from ..utils.types import Node
from ..utils.validation import integer

# For a node and the sum up to it, the next node of a shortest walk that ends with the sum 1.
Walks: TypeAlias = dict[tuple[Node, int], Node]


class Pairs(NamedTuple):
    """The factor graph of some two-variable clauses."""

    neighbors: defaultdict[Node, list[Node]]
    rhs: dict[Node, int]  # the right-hand side of each clause
    place: dict[Node, int]  # each node's position in the formula, which breaks all ties

    def add(self, a: Node, variables: list[Node], rhs: int) -> None:
        self.neighbors[a], self.rhs[a] = variables, rhs
        for x in variables:
            self.neighbors[x].append(a)

    def part(self, clauses: Iterable[Node]) -> "Pairs":
        part = Pairs(defaultdict(list), {}, self.place)
        for a in clauses:
            part.add(a, self.neighbors[a], self.rhs[a])
        return part


@takes_graph
@documented()
def toxic_cycles(G: nx.Graph, *, length_bound: int | None = None) -> Iterator[list[Node]]:
    """List the toxic cycles one by one, since there can be exponentially many.

    Parameters
    ----------
    {G}
    length_bound : int, optional
        The largest number of clauses in a cycle. Two clauses on one pair of variables can
        form a cycle of length 2. By default there is no bound.

    Returns
    -------
    iterator of lists of nodes
        Each cycle once, as ``[variable, clause, variable, clause, ...]``. Without a bound the
        first one is that of `find_toxic_cycle`, and takes linear time.

    See Also
    --------
    find_toxic_cycle : One toxic cycle.
    xorsat_viz.draw_toxic_cycle : Draw a cycle as a ring, with its equations.

    References
    ----------
    Chatterjee, Coja-Oghlan, Kang, Krieg, Rolvien and Sorkin, *Belief Propagation guided
    decimation on random k-XORSAT*, section 6.2.

    Examples
    --------
    >>> list(xs.toxic_cycles(xs.from_clauses([[1, 2], [2, 3], [3, 1]])))
    [['x1', 'a1', 'x2', 'a2', 'x3', 'a3']]
    """
    bound = math.inf if length_bound is None else integer(length_bound, "length_bound")
    return _all_cycles(_two_variable_clauses(G), bound)


@takes_graph
@documented()
def find_toxic_cycle(G: nx.Graph) -> list[Node] | None:
    """Find one toxic cycle in linear time.

    Parameters
    ----------
    {G}

    Returns
    -------
    list of nodes or None
        ``[variable, clause, variable, clause, ...]``, or None if G has no toxic cycle.

    See Also
    --------
    toxic_cycles : All toxic cycles.
    unsat_certificate : A contradiction among clauses of any length.

    Examples
    --------
    >>> xs.find_toxic_cycle(xs.from_clauses([[1, 2, 3], [1, 2], [1, -2]]))
    ['x1', 'a2', 'x2', 'a3']
    """
    return _cycle_through_forest(_two_variable_clauses(G))


def _cycle_through_forest(pairs: Pairs) -> list[Node] | None:
    parent: dict[Node, Node] = {}
    for a in _violated_clauses(pairs, parent):
        left, right = (_path_to_root(x, parent) for x in pairs.neighbors[a])
        while min(len(left), len(right)) > 1 and left[-2] == right[-2]:
            del left[-1], right[-1]
        return _from_first_variable(pairs, [a, *left, *reversed(right[:-1])])
    return None


def _two_variable_clauses(G: nx.Graph) -> Pairs:
    place = {node: i for i, node in enumerate(node_order(G))}
    pairs = Pairs(defaultdict(list), {}, place)
    for a in place:
        if G.nodes[a]["bipartite"] == CLAUSE and len(G.adj[a]) == 2:
            pairs.add(a, sorted(G.adj[a], key=place.__getitem__), right_side(G, a))
    return pairs


def _violated_clauses(pairs: Pairs, parent: dict[Node, Node]) -> Iterator[Node]:
    """Satisfy a breadth-first forest, recorded in `parent`, and yield the clauses left violated."""
    neighbors, rhs, place = pairs
    value: dict[Node, int] = {}
    for root in neighbors:
        if root in rhs or root in value:
            continue
        value[root], queue = 0, deque([root])
        while queue:
            x = queue.popleft()
            for a in neighbors[x]:
                first, second = neighbors[a]
                y = second if x == first else first
                if y not in value:
                    value[y], parent[y], parent[a] = value[x] ^ rhs[a], a, x
                    queue.append(y)
                elif place[x] < place[y] and value[x] ^ value[y] != rhs[a]:
                    yield a


def _path_to_root(node: Node, parent: dict[Node, Node]) -> list[Node]:
    path = [node]
    while path[-1] in parent:
        path.append(parent[path[-1]])
    return path


def _all_cycles(pairs: Pairs, bound: float) -> Iterator[list[Node]]:
    """The cycle that is found without a search comes first."""
    if (first := _cycle_through_forest(pairs)) is not None:
        if len(first) <= 2 * bound:
            yield first
        others = (_from_first_variable(pairs, cycle) for cycle in _search(pairs, bound))
        yield from (cycle for cycle in others if cycle != first)


def _search(pairs: Pairs, bound: float) -> Iterator[list[Node]]:
    """Take the violated clauses out, and list the cycles that each one closes as it comes back."""
    for nodes in nx.biconnected_components(nx.Graph(pairs.neighbors)):  # no cycle leaves its block
        if len(nodes) > 2:
            clauses = sorted((a for a in nodes if a in pairs.rhs), key=pairs.place.__getitem__)
            violated = dict.fromkeys(_violated_clauses(pairs.part(clauses), {}))
            block = pairs.part(a for a in clauses if a not in violated)
            for a in violated:
                block.add(a, pairs.neighbors[a], pairs.rhs[a])
                yield from _cycles_through(block, a, 2 * bound)


def _cycles_through(pairs: Pairs, a: Node, max_nodes: float) -> Iterator[list[Node]]:
    """Search depth first for the paths from one variable of `a` to the other with the sum 1."""
    neighbors, rhs, _ = pairs
    start, goal = neighbors[a]
    path = {a: rhs[a]}  # each node with the sum up to it

    def hopeful(nodes: list[Node], total: int) -> Iterator[tuple[Node, Walks]]:
        walks = _shortest_walks(pairs, goal, path, max_nodes - len(path)) if nodes else {}
        return ((node, walks) for node in nodes if (node, total ^ rhs.get(node, 0)) in walks)

    def moves(node: Node, walks: Walks) -> Iterator[tuple[Node, Walks]]:
        """Follow the known walk first. Only the other neighbours need a new search."""
        best = walks[node, path[node]]
        if best not in path:
            yield best, walks
        yield from hopeful([v for v in neighbors[node] if v != best and v not in path], path[node])

    stack = [(a, hopeful([start], path[a]))]
    while stack:
        last, options = stack[-1]
        for node, walks in options:
            if node == goal:
                yield [*path, goal]
            else:
                path[node] = path[last] ^ rhs.get(node, 0)
                stack.append((node, moves(node, walks)))
                break
        else:
            del path[stack.pop()[0]]


def _shortest_walks(pairs: Pairs, goal: Node, blocked: Container[Node], max_nodes: float) -> Walks:
    """Search breadth first from the goal, over each node with each sum up to it."""
    neighbors, rhs, _ = pairs
    walks: Walks = {(goal, 1): goal}
    level, length = list(walks), 1
    while level and length < max_nodes:
        nearer, level, length = level, [], length + 1
        for node, total in nearer:
            total_before = total ^ rhs.get(node, 0)
            for before in neighbors[node]:
                if (before, total_before) not in walks and before not in blocked and before != goal:
                    walks[before, total_before] = node
                    level.append((before, total_before))
    return walks


def _from_first_variable(pairs: Pairs, cycle: list[Node]) -> list[Node]:
    """Turn ``[clause, variable, ...]`` to leave its first variable by the earlier clause."""
    places = [pairs.place[node] for node in cycle]
    first = places.index(min(places[1::2]))
    cycle = cycle[first:] + cycle[:first]
    is_forward = pairs.place[cycle[1]] < pairs.place[cycle[-1]]
    return cycle if is_forward else cycle[:1] + cycle[:0:-1]
