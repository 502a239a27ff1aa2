"""The whole decimation process from one elimination in the order of the visits."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..model.guards import takes_sparse
from ..model.record import Record
from ..model.results import FreezingTimes
from ..model.sparse_formula import SparseFormula, System, unwrap
from ..utils.docstrings import documented
from ..utils.types import Bits, Indices, Seed
from .columns import by_column
from .elimination.dependence import latest_free_symbols
from .elimination.solver import Elimination
from .jit import Kernel
from .orders import checked_order
from .propagation import propagate


class OrderedElimination(Elimination):
    """Takes UCP's free choices as symbols. The pivots are the choices that were not free."""

    def __init__(self, ucp: Record) -> None:
        super().__init__(ucp.system, ucp.trail, ucp.reasons)
        self.gate_times = np.append(0, ucp.times[ucp.trail]).astype(np.int32)

    @property
    def free_times(self) -> Indices:
        return self.gate_times[self.free]

    def decimate(self, coins: Bits) -> Bits:
        return self.solution(coins[self.free_times - 1])

    def exact_times(self) -> Indices:
        """A variable freezes with the latest free symbol on which it depends."""
        return self.by_variable(self.gate_times[latest_free_symbols(self)[1:]])


@takes_sparse
@documented()
def freezing_times(
    F: SparseFormula, *, order: ArrayLike | None = None, seed: Seed = None
) -> FreezingTimes[Indices]:
    """Find when BP knows each variable, when it is fixed, and when WP freezes it.

    The times come as arrays.

    Parameters
    ----------
    {F}
    {sparse_order}
    {seed}

    See Also
    --------
    xorsat_nx.freezing_times : The same function on a graph.
    decimation_process : One run of the process that these times describe.

    Examples
    --------
    >>> times = xs.sparse.freezing_times(xs.sparse.random_formula(2000, 2.4, seed=1))
    >>> bool((times.exact <= times.bp).all())
    True
    """
    system = unwrap(F)
    order = checked_order(system, order, seed)
    ucp = propagate(system, order, np.zeros(system.n, np.uint8))[0]
    elimination = OrderedElimination(ucp)
    spent = np.cumsum(np.bincount(elimination.free_times, minlength=system.n + 1))
    return FreezingTimes(
        ucp.times, elimination.exact_times(), _wp_times(system, order), elimination.nullity - spent
    )


def _wp_times(system: System, order: Indices) -> Indices:
    colptr, clauses = by_column(system)
    times = np.zeros(system.n, np.int32)
    senders = np.full((system.m, 2), -1, np.int32)
    _release(system.indptr, system.indices, colptr, clauses, order, np.diff(colptr), senders, times)
    return times


@Kernel
def _release(
    indptr: Indices,
    indices: Indices,
    colptr: Indices,
    clauses: Indices,
    order: Indices,
    waiting: Indices,
    senders: Indices,
    times: Indices,
) -> None:
    """Go from t = n down to 1, releasing the t-th variable and spreading ``u``.

    `waiting` counts the messages to a variable that are not ``u``. `senders` holds the first two
    variables that sent ``u`` to a clause, or -1. A clause with one such sender sends ``u`` to all
    its other variables. With a second sender it sends ``u`` to the first sender too.
    """
    released = np.zeros(len(order), np.uint8)
    # A variable is pushed when its `waiting` falls to 1 and to 0, on top of the released one.
    stack = np.empty(2 * len(order) + 1, np.int32)
    for t in range(len(order), 0, -1):
        stack[0] = order[t - 1]
        height = 1
        released[order[t - 1]] = 1
        while height:
            height -= 1
            x = stack[height]
            if not released[x] or waiting[x] > 1 or times[x]:
                continue
            is_uniform = waiting[x] == 0
            if is_uniform:
                times[x] = t
            for a in clauses[colptr[x] : colptr[x + 1]]:
                first = senders[a, 0]
                if first == x or senders[a, 1] >= 0 or (first >= 0 and not is_uniform):
                    continue
                is_first = first < 0
                senders[a, 0 if is_first else 1] = x
                for y in indices[indptr[a] : indptr[a + 1]]:
                    now_hears_u = y != x if is_first else y == first
                    if now_hears_u:
                        waiting[y] -= 1
                        if waiting[y] <= 1:
                            stack[height] = y
                            height += 1
