"""Belief Propagation Guided Decimation."""

from __future__ import annotations

from collections.abc import Iterable

import networkx as nx
from numpy.typing import ArrayLike

from .. import sparse
from ..model.convert import to_sparse
from ..model.graph import assign_in_place, ordered_copy
from ..model.guards import takes_graph
from ..model.results import Step
from ..sparse.orders import rule_of
from ..utils.docstrings import documented
from ..utils.randomness import toss_coins
from ..utils.types import Node, Seed
from .belief_propagation import BP, HALF
from .orders import visiting_order
from .rounds import MessagePassing
from .run import Run, column_order, finish_run, named_steps

_FEW_VARIABLES = 50


@takes_graph
@documented()
def bpgd(
    G: nx.Graph,
    *,
    seed: Seed = None,
    coins: ArrayLike | None = None,
    order: Iterable[Node] | None = None,
) -> Run:
    """Assign one variable after the other according to its BP marginal.

    By its definition, BP runs afresh on the formula of every step. Above 50 variables the same
    steps come from `xorsat_nx.sparse.bpgd`, which is much faster. Under the same coins BPGD
    succeeds exactly when UCP does, with the same assignment.

    Parameters
    ----------
    {G}
    {seed}
    {coins}
    {order}

    Returns
    -------
    Run
        The run, in which iteration t assigns the t-th variable alone. BPGD violates a clause only
        when it assigns the clause's last variable, often long after UCP meets a contradiction. So
        each of its conflicts is a chain of unit clauses, and none has a `cycle`.

    See Also
    --------
    unit_clause_propagation : The same outcome in linear time, with the toxic cycles that it meets.
    decimation_process : The same process with exact marginals, which never fails.
    xorsat_nx.sparse.bpgd : BPGD on a sparse formula.

    References
    ----------
    Chatterjee, Coja-Oghlan, Kang, Krieg, Rolvien and Sorkin, *Belief Propagation guided
    decimation on random k-XORSAT*, doi:10.4230/LIPIcs.ICALP.2025.47, section 1.2.

    Examples
    --------
    >>> run = xs.bpgd(xs.from_clauses([[1, 2]]), coins=[1, 1])
    >>> run.steps[1]
    Step(t=2, variable='x2', value=0, cause='forced', clause='a1')
    """
    G = ordered_copy(G)
    visits = visiting_order(G, order, seed)
    tosses = toss_coins(len(visits), seed, coins)
    if len(visits) > _FEW_VARIABLES:
        columns = column_order(G, visits)
        run = sparse.bpgd(to_sparse(G), coins=tosses, order=columns, after_conflict="bp")
        return finish_run("bpgd", G, visits, tosses, named_steps(G, run), rule_of(order))

    formula = G.copy()
    steps = []
    for t, x in enumerate(visits, start=1):
        marginal = MessagePassing(formula, BP).run().nodes[x]["bp_marginal"]
        if marginal == HALF:
            step = Step(t, x, int(tosses[t - 1]), "free", None)
        else:
            step = _forced_step(formula, t, x, int(marginal))
        steps.append(step)
        assign_in_place(formula, {x: step.value})
    return finish_run("bpgd", G, visits, tosses, steps, rule_of(order))


def _forced_step(formula: nx.Graph, t: int, x: Node, value: int) -> Step:
    heard = {a: edge["bp_to_variable"] for a, edge in formula.adj[x].items()}
    # Of the clauses that demand the value, the shortest is the plainest reason.
    reason = min((a for a in heard if heard[a] == value), key=formula.degree)
    is_disputed = 1 - value in heard.values()
    return Step(t, x, value, "conflict" if is_disputed else "forced", reason)
