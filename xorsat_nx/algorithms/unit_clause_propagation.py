"""Unit Clause Propagation."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable

import networkx as nx
from numpy.typing import ArrayLike

from ..model.graph import CLAUSE, nodes_on, ordered_copy, right_side
from ..model.guards import takes_graph
from ..model.results import Step
from ..sparse.orders import rule_of
from ..utils.docstrings import documented
from ..utils.randomness import toss_coins
from ..utils.types import Node, Seed
from .orders import visiting_order
from .run import Run, finish_run


@takes_graph
@documented()
def unit_clause_propagation(
    G: nx.Graph,
    *,
    seed: Seed = None,
    coins: ArrayLike | None = None,
    order: Iterable[Node] | None = None,
) -> Run:
    """Give each unassigned variable in turn a random value, and satisfy the unit clauses.

    The unit clauses of the input are propagated first, as iteration 0. Where two unit clauses
    disagree, the variable takes 0 and the run goes on.

    Parameters
    ----------
    {G}
    {seed}
    {coins}
    {order}

    Returns
    -------
    Run
        The run, in which an iteration makes one free choice and sets all that it forces. An
        iteration whose variable is set already does nothing.

    See Also
    --------
    bpgd : The algorithm that succeeds under exactly the same coins.
    xorsat_nx.sparse.unit_clause_propagation : The same steps on a sparse formula.

    References
    ----------
    Chatterjee, Coja-Oghlan, Kang, Krieg, Rolvien and Sorkin, *Belief Propagation guided
    decimation on random k-XORSAT*, doi:10.4230/LIPIcs.ICALP.2025.47, section 6.1.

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
    visits = visiting_order(G, order, seed)
    tosses = toss_coins(len(visits), seed, coins)

    propagation = Propagation(G)
    for t, x in enumerate(visits, start=1):
        if x not in propagation.steps:
            propagation.choose(t, x, int(tosses[t - 1]))
    steps = list(propagation.steps.values())
    return finish_run("ucp", G, visits, tosses, steps, rule_of(order))


class Propagation:
    """The steps of UCP so far. Between two choices no unit clause is left."""

    def __init__(self, G: nx.Graph) -> None:
        self.G = G
        # The simplified formula: each clause's unassigned variables, and what they must sum to.
        self.left = {a: set(G.adj[a]) for a in nodes_on(G, CLAUSE)}
        self.rhs = {a: right_side(G, a) for a in self.left}
        self.unit_clauses = deque(a for a in self.left if len(self.left[a]) == 1)
        self.steps: dict[Node, Step] = {}
        self._propagate(0)

    def choose(self, t: int, x: Node, value: int) -> list[Step]:
        """Make the free step of iteration t and all steps that it forces, and give them."""
        free = Step(t, x, value, "free", None)
        self._assign(free)
        forced = self._propagate(t)
        return [free, *forced]

    def take_back(self, step: Step) -> None:
        del self.steps[step.variable]
        for a in self.G.adj[step.variable]:
            self.left[a].add(step.variable)
            self.rhs[a] ^= step.value

    def is_violated(self, a: Node) -> bool:
        return not self.left[a] and self.rhs[a] == 1

    def _assign(self, step: Step) -> None:
        self.steps[step.variable] = step
        for a in self.G.adj[step.variable]:
            self.left[a].remove(step.variable)
            self.rhs[a] ^= step.value
            if len(self.left[a]) == 1:
                self.unit_clauses.append(a)

    def _propagate(self, t: int) -> list[Step]:
        forced = []
        while self.unit_clauses:
            a = self.unit_clauses.popleft()
            if not self.left[a]:  # another unit clause has assigned its variable meanwhile
                continue
            (x,) = self.left[a]
            value = self.rhs[a]
            rivals = [b for b in self.G.adj[x] if len(self.left[b]) == 1 and self.rhs[b] != value]
            if rivals:
                demands_zero = rivals[0] if value else a
                step = Step(t, x, 0, "conflict", demands_zero)
            else:
                step = Step(t, x, value, "forced", a)
            self._assign(step)
            forced.append(step)
        return forced
