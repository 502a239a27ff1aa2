"""Orders of decimation that are computed from the formula."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..model.guards import takes_sparse
from ..model.record import NO_CLAUSE
from ..model.sparse_formula import SparseFormula, System, unwrap
from ..utils import validation
from ..utils.compressed_rows import pointers
from ..utils.docstrings import documented
from ..utils.errors import FormulaError
from ..utils.randomness import Stream, generator
from ..utils.types import Floats, Indices, Mask, Seed
from ..utils.validation import one_of
from .columns import by_column
from .jit import Kernel
from .peeling import peel_system

PARAMETERS = {
    "rule": """rule : {"random", "shortest-clause", "degree", "peeling"}
    How the variables are ordered.

    - ``"random"`` is a uniformly random order.
    - ``"shortest-clause"`` takes a random variable of a random shortest clause that is left, then
      the variables that it forces, and so on. This is the generalised unit clause rule.
    - ``"degree"`` puts the highest degrees in the input first, and breaks ties at random.
    - ``"peeling"`` takes the 2-core in random order, then the variables that peeling
      removes without a clause, and then the other peeled variables, the last one first. UCP cannot
      fail in this order if the core is empty.""",
}


@takes_sparse
@documented(PARAMETERS)
def decimation_order(F: SparseFormula, rule: str, *, seed: Seed = None) -> Indices:
    """Order the variables by a named rule, for any function that takes ``order=``.

    The order comes as an array of indices.

    Parameters
    ----------
    {F}
    {rule}
    {seed}

    See Also
    --------
    xorsat_nx.decimation_order : The same order for a graph.
    unit_clause_propagation : Decimate in this order.

    Examples
    --------
    >>> F = xs.sparse.random_formula(1000, 2.2, seed=1)
    >>> order = xs.sparse.decimation_order(F, "peeling", seed=1)
    >>> xs.sparse.unit_clause_propagation(F, order=order, seed=1).success
    True
    """
    if callable(rule):
        raise FormulaError(
            f"rule must be one of {', '.join(ORDER_RULES)}; "
            "to run a function of your own, use xs.decimate"
        )
    return checked_order(unwrap(F), one_of(rule, "rule", ORDER_RULES), seed)


def checked_order(system: System, order: object, seed: Seed) -> Indices:
    """The visits that an argument ``order=`` asks for."""
    if order is None:
        return np.arange(system.n, dtype=np.int32)
    if isinstance(order, str):
        ordering = _ORDERINGS[one_of(order, "a named order", ORDER_RULES)]
        return ordering(system, generator(seed, Stream.ORDER)).astype(np.int32, copy=False)
    visits = validation.indices(order, "order", system.n)
    counts = np.bincount(visits, minlength=system.n)
    if (counts != 1).any():
        x = int(np.argmax(counts != 1))
        how_often = {0: "is missing from", 2: "appears twice in"}
        fault = how_often.get(int(counts[x]), f"appears {counts[x]:,} times in")
        raise FormulaError(f"variable {x} {fault} order, which must hold every variable once")
    return visits


def rule_of(order: object) -> str | None:
    """What a run records of its argument ``order=``."""
    return order if order is None or isinstance(order, str) else "given"


def _at_random(system: System, rng: np.random.Generator) -> Indices:
    return rng.permutation(system.n)


def _by_degree(system: System, rng: np.random.Generator) -> Indices:
    degrees = np.bincount(system.indices, minlength=system.n)
    highest = degrees.max(initial=0)
    # numpy sorts integers of up to 16 bits in linear time.
    rank = (highest - degrees).astype(np.min_scalar_type(highest))
    shuffled = rng.permutation(system.n)
    return shuffled[np.argsort(rank[shuffled], kind="stable")]


def _by_peeling(system: System, rng: np.random.Generator) -> Indices:
    rounds, peeled, taken = peel_system(system)
    core = rng.permutation(np.flatnonzero(rounds.variables == 0))
    return np.concatenate([core, peeled[taken == NO_CLAUSE], peeled[taken != NO_CLAUSE][::-1]])


def _by_shortest_clause(system: System, rng: np.random.Generator) -> Indices:
    colptr, clauses = by_column(system)
    lengths = np.diff(system.indptr)
    live = np.bincount(lengths, minlength=3).astype(np.int32)
    # A clause passes through the bucket of every length up to its own.
    capacity = np.cumsum(live[::-1])[::-1]
    capacity[0] = 0
    starts = pointers(capacity)
    buckets = np.empty(len(system.indices), np.int32)
    assigned = np.zeros(system.n, bool)
    order = np.empty(system.n, np.int32)
    count = _follow_shortest_clauses(
        system.indptr,
        system.indices,
        colptr,
        clauses,
        rng.random(len(buckets) - capacity[1]),
        lengths,
        live,
        starts,
        starts.copy(),
        buckets,
        assigned,
        order,
    )
    order[count:] = rng.permutation(np.flatnonzero(~assigned))
    return order


@Kernel
def _follow_shortest_clauses(
    indptr: Indices,
    indices: Indices,
    colptr: Indices,
    clauses: Indices,
    uniforms: Floats,
    lengths: Indices,
    live: Indices,
    starts: Indices,
    ends: Indices,
    buckets: Indices,
    assigned: Mask,
    order: Indices,
) -> int:
    """Fill `order` until no clause is left, and give the number of variables in it.

    ``buckets[starts[k]:ends[k]]`` lists the ``live[k]`` clauses of length k, among others that
    have become shorter and are dropped when they are drawn. Bucket 1 is UCP's queue.
    """
    for a in range(len(lengths)):
        if lengths[a]:
            buckets[ends[lengths[a]]] = a
            ends[lengths[a]] += 1
    count = drawn = 0
    shortest = 1
    while live[0] < len(lengths):
        while live[shortest] == 0:
            ends[shortest] = starts[shortest]
            shortest += 1
        if shortest == 1:
            a = buckets[starts[1]]
            skip = 0
            starts[1] += 1
        else:
            # One number picks both a clause and how many of its variables to skip.
            choices = int(ends[shortest] - starts[shortest]) * shortest
            choice = int(uniforms[drawn] * choices)
            drawn += 1
            at = starts[shortest] + choice // shortest
            skip = choice % shortest
            ends[shortest] -= 1
            a = buckets[at]
            buckets[at] = buckets[ends[shortest]]
        if lengths[a] != shortest:
            continue

        entry = indptr[a]
        while skip or assigned[indices[entry]]:
            if not assigned[indices[entry]]:
                skip -= 1
            entry += 1
        x = indices[entry]
        assigned[x] = True
        order[count] = x
        count += 1
        for entry in range(colptr[x], colptr[x + 1]):
            b = clauses[entry]
            length = lengths[b] - 1
            lengths[b] = length
            live[length + 1] -= 1
            live[length] += 1
            if length:
                buckets[ends[length]] = b
                ends[length] += 1
                shortest = min(shortest, length)
    return count


_ORDERINGS: dict[str, Callable[[System, np.random.Generator], Indices]] = {
    "random": _at_random,
    "shortest-clause": _by_shortest_clause,
    "degree": _by_degree,
    "peeling": _by_peeling,
}
ORDER_RULES = tuple(_ORDERINGS)
