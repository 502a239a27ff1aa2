"""Unit Clause Propagation."""

from collections import deque
from collections.abc import Iterable

import networkx as nx

from ..model.graph import CLAUSE, nodes_on, ordered_copy, right_side, visiting_order
from ..model.guards import takes_graph
from ..model.results import Step
from ..utils.randomness import toss_coins
from ..utils.types import Node, Seed
from .run import Run, finish_run


@takes_graph
def unit_clause_propagation(
    G: nx.Graph, *, seed: Seed = None, coins: object = None, order: Iterable[Node] | None = None
) -> Run:
    """Give each unassigned variable in turn a random value, and satisfy the unit clauses.

    Unit clauses of the input are propagated first, as iteration 0. Where two unit clauses
    disagree, the variable becomes 0 and the run goes on.

    Parameters
    ----------
    G : networkx.Graph
    seed : optional
        Draws the coins; what `numpy.random.default_rng` takes.
    coins : sequence of n bits, optional
        In place of `seed`: the t-th variable takes the t-th coin if its step is free.
    order : sequence of nodes, optional
        All variables, in the order of their visits; node order by default.

    Returns
    -------
    Run

    References
    ----------
    Chatterjee, Coja-Oghlan, Kang, Krieg, Rolvien and Sorkin, *Belief Propagation guided
    decimation on random k-XORSAT*, section 6.1.

    Examples
    --------
    >>> G = xs.from_clauses([[1, 2, 3], [2, 3]])
    >>> xs.unit_clause_propagation(G, coins=[0, 0, 0]).assignment
    {'x1': 0, 'x2': 0, 'x3': 1}
    >>> run = xs.unit_clause_propagation(G, coins=[1, 0, 0])
    >>> run.doomed_at, run.conflicts
    (1, (Conflict(t=2, 2 clauses, toxic cycle of length 2),))
    """
    G = ordered_copy(G)
    order = visiting_order(G, order)
    tosses = toss_coins(len(order), seed, coins)

    # The simplified formula: what is left of each clause, and what that must sum to.
    left = {a: set(G.adj[a]) for a in nodes_on(G, CLAUSE)}
    rhs = {a: right_side(G, a) for a in left}
    unit_clauses = deque(a for a in left if len(left[a]) == 1)
    steps: dict[Node, Step] = {}

    def assign(step: Step) -> None:
        steps[step.variable] = step
        for a in G.adj[step.variable]:
            left[a].remove(step.variable)
            rhs[a] ^= step.value
            if len(left[a]) == 1:
                unit_clauses.append(a)

    def propagate(t: int) -> None:
        while unit_clauses:
            a = unit_clauses.popleft()
            if not left[a]:
                continue
            (x,) = left[a]
            rivals = [b for b in G.adj[x] if len(left[b]) == 1 and rhs[b] != rhs[a]]
            if rivals:
                assign(Step(t, x, 0, "conflict", rivals[0] if rhs[a] else a))
            else:
                assign(Step(t, x, rhs[a], "forced", a))

    propagate(0)
    for t, x in enumerate(order, start=1):
        if x not in steps:
            assign(Step(t, x, int(tosses[t - 1]), "free", None))
            propagate(t)
    return finish_run("ucp", G, order, tosses, list(steps.values()))
