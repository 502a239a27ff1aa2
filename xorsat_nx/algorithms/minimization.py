"""Few violated clauses on a graph. The sparse API searches, and this module adds the names."""

from __future__ import annotations

from collections.abc import Mapping

import networkx as nx

from ..model.convert import to_sparse
from ..model.graph import VARIABLE, nodes_on
from ..model.guards import takes_graph
from ..sparse import minimization
from ..sparse.minimization import PARAMETERS, BestAssignment
from ..utils.docstrings import documented
from ..utils.errors import FormulaError
from ..utils.types import Node, Seed
from ..utils.validation import bit
from ..utils.wording import brief


@takes_graph
@documented(PARAMETERS)
def minimize_violations(
    G: nx.Graph,
    method: str = "anneal",
    *,
    passes: int = 1000,
    start: Mapping[Node, int] | None = None,
    seed: Seed = None,
) -> BestAssignment[dict[Node, int]]:
    """Search for an assignment that violates few clauses.

    The methods are baselines to compare decimation with. None is sure to find the minimum, except
    that ``"prange"`` finds a solution whenever there is one.

    Parameters
    ----------
    {G}
    {method}
    start : dict, optional
        The value of every variable to start from, such as the assignment of a run. The default is
        a random assignment.
    {seed}

    Returns
    -------
    BestAssignment
        The best assignment seen, its number of violated clauses, and that number after each pass.

    See Also
    --------
    violated_clauses : The clauses that the assignment violates.
    solve : A solution of a satisfiable formula.
    xorsat_nx.sparse.minimize_violations : The same search on arrays.

    Examples
    --------
    >>> G = xs.tseitin_formula(nx.petersen_graph())
    >>> best = xs.minimize_violations(G, passes=20, seed=1)
    >>> best.violated, len(xs.violated_clauses(G, best.assignment)), len(best.history)
    (1, 1, 20)
    """
    names = nodes_on(G, VARIABLE)
    values = None
    if start is not None:
        if not isinstance(start, Mapping):
            raise FormulaError(f"start must be a dict from variables to 0 or 1, not {brief(start)}")
        values = [bit(start.get(x), f"start[{x!r}]") for x in names]
    F = to_sparse(G)
    best = minimization.minimize_violations(F, method, passes=passes, start=values, seed=seed)
    assignment = dict(zip(names, best.assignment.tolist(), strict=True))
    return BestAssignment(assignment, best.violated, best.history)
