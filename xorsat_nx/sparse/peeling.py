"""Peeling and the 2-core."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..model.guards import takes_sparse
from ..model.record import NO_CLAUSE
from ..model.sparse_formula import SparseFormula, System, unwrap, wrap
from ..utils.docstrings import documented
from ..utils.types import Indices, Mask
from ..utils.wording import counted, size_text
from .bit_blocks import prefetch
from .jit import Kernel

_AHEAD = 8  # how many steps before their use entries are fetched into the cache


@dataclass(frozen=True, repr=False, eq=False)
class Peeling:
    """The round of peeling that removes each node.

    Attributes
    ----------
    variables, clauses : numpy.ndarray of int
        The round of each variable and of each clause, counted from 1. It is 0 in the 2-core.

    See Also
    --------
    peel : The function that gives this result.

    Examples
    --------
    >>> xs.sparse.peel(xs.sparse.from_clauses([[1, 2, 3], [1, 2, 4]]))
    Peeling(2 rounds)
    """

    variables: Indices
    clauses: Indices

    def __repr__(self) -> str:
        return f"Peeling({counted(int(self.variables.max(initial=0)), 'round')})"


@dataclass(frozen=True, repr=False, eq=False)
class Core:
    """The 2-core of a formula.

    Attributes
    ----------
    variables, clauses : numpy.ndarray of bool
        Whether each variable and each clause of the whole formula belongs to the core.

    See Also
    --------
    two_core : The function that gives this result.

    Examples
    --------
    >>> core = xs.sparse.two_core(xs.sparse.from_clauses([[1, 2], [2, 3], [2, -3]]))
    >>> core, core.formula.original_variables.tolist()
    (Core(2 variables, 2 clauses), [1, 2])
    """

    variables: Mask
    clauses: Mask
    _whole: System = field(kw_only=True)

    @cached_property
    def formula(self) -> SparseFormula:
        """The core as a formula of its own."""
        return wrap(self._whole.restrict(self.variables, self.clauses))

    def __repr__(self) -> str:
        variables = int(self.variables.sum())
        clauses = int(self.clauses.sum())
        return f"Core({size_text(variables, clauses)})"


@takes_sparse
@documented()
def peel(F: SparseFormula) -> Peeling:
    """Peel a formula: each round removes every variable of degree at most one, with its clause.

    The rounds come as the arrays of a `Peeling`.

    Parameters
    ----------
    {F}

    See Also
    --------
    xorsat_nx.peel : The same rounds for a graph.
    two_core : The formula that peeling leaves.

    Examples
    --------
    >>> xs.sparse.peel(xs.sparse.from_clauses([[1, 2, 3], [1, 2, 4]])).variables.tolist()
    [2, 2, 1, 1]
    """
    return peel_system(unwrap(F))[0]


@takes_sparse
@documented()
def two_core(F: SparseFormula) -> Core:
    """Give what peeling leaves: the largest subformula with no variable of degree below two.

    The result is a `Core`, which has masks as well as the formula.

    Parameters
    ----------
    {F}

    See Also
    --------
    xorsat_nx.two_core : The same core for a graph.
    count_clusters : The number of solutions of the core.

    Examples
    --------
    >>> xs.sparse.two_core(xs.sparse.from_clauses([[1, 2], [1, -2], [2, 3]])).variables.tolist()
    [True, True, False]
    """
    rounds = peel(F)
    return Core(rounds.variables == 0, rounds.clauses == 0, _whole=unwrap(F))


def peel_system(system: System) -> tuple[Peeling, Indices, Indices]:
    """Give the rounds, the peeled variables in order, and the clause that each took, if any."""
    rounds = Peeling(np.zeros(system.n, np.int32), np.zeros(system.m, np.int32))
    state = np.zeros((system.n, 2), np.int32)
    peeled = np.empty(system.n, np.int32)
    taken = np.empty(system.n, np.int32)
    count = _peel(
        system.indptr, system.indices, state, rounds.variables, rounds.clauses, peeled, taken
    )
    return rounds, peeled[:count], taken[:count]


@Kernel
def _peel(
    indptr: Indices,
    indices: Indices,
    state: Indices,
    variable_round: Indices,
    clause_round: Indices,
    peeled: Indices,
    taken: Indices,
) -> int:
    """`state` holds each variable's degree and the XOR of its clauses, which saves a transpose."""
    for a in range(len(clause_round)):
        for entry in range(indptr[a], indptr[a + 1]):
            if entry + 4 * _AHEAD < len(indices):
                prefetch(state, indices[entry + 4 * _AHEAD])
            state[indices[entry], 0] += 1
            state[indices[entry], 1] ^= a
    start = count = current = 0
    for x in range(len(state)):
        if state[x, 0] <= 1:
            peeled[count] = x
            taken[count] = state[x, 1] if state[x, 0] else NO_CLAUSE
            count += 1
    while start < count:
        end = count
        current += 1
        for i in range(start, end):
            if i + 2 * _AHEAD < count:
                prefetch(indptr, taken[i + 2 * _AHEAD])
                prefetch(clause_round, taken[i + 2 * _AHEAD])
                prefetch(indices, indptr[max(taken[i + _AHEAD], 0)])
            variable_round[peeled[i]] = current
            a = taken[i]
            if a == NO_CLAUSE or clause_round[a]:
                taken[i] = NO_CLAUSE
                continue
            clause_round[a] = current
            for entry in range(indptr[a], indptr[a + 1]):
                x = indices[entry]
                state[x, 0] -= 1
                state[x, 1] ^= a
                if state[x, 0] == 1:
                    peeled[count] = x
                    taken[count] = state[x, 1]
                    count += 1
        start = end
    return count
