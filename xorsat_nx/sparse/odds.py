"""The probability that UCP and BPGD solve a given formula."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..model.guards import takes_sparse
from ..model.record import NO_CLAUSE
from ..model.sparse_formula import SparseFormula, System, unwrap
from ..utils.docstrings import documented
from ..utils.types import Indices, Seed
from .elimination.solver import Elimination
from .orders import checked_order
from .propagation import propagate


@takes_sparse
@documented()
def success_probability(
    F: SparseFormula, *, order: ArrayLike | None = None, seed: Seed = None
) -> float:
    """Give the exact probability that UCP, and with it BPGD, solves this formula.

    It is ``2 ** -r``, and rounds to 0.0 if r is above 1,074. On a satisfiable formula r is
    ``len(run.risky_times)`` for any run of UCP or BPGD in this order. On a large formula it is
    quicker to count the run's free steps and subtract ``nullity(F)``.

    Parameters
    ----------
    {F}
    {sparse_order}
    seed : int or numpy.random.Generator, optional
        It serves only to draw a named order.

    See Also
    --------
    xorsat_nx.success_probability : The same function on a graph.
    Run : Its `risky_times` tell which choices can fail.

    Examples
    --------
    >>> xs.sparse.success_probability(xs.sparse.from_clauses([[1, 2, 3], [2, 3]]))
    0.5
    """
    system = unwrap(F)
    free_steps = count_free_steps(system, checked_order(system, order, seed))
    elimination, lost = Elimination.narrowed(system)
    if not elimination.satisfiable:
        return 0.0
    # Each toss of the free steps' coins gives another assignment, and all solutions are among them.
    nullity = elimination.nullity + lost
    return 2.0 ** (nullity - free_steps)


def count_free_steps(system: System, order: Indices) -> int:
    """How many free choices UCP makes in this order, which is the same for all coins."""
    record = propagate(system, order, np.zeros(system.n, np.uint8))[0]
    return int(np.count_nonzero(record.reasons == NO_CLAUSE))
