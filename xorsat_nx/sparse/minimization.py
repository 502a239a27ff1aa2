"""Looking for an assignment that violates few clauses."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Generic

import numpy as np
from numpy.typing import ArrayLike

from ..model.guards import takes_sparse
from ..model.results import PerVariable
from ..model.sparse_formula import SparseFormula, System, unwrap
from ..utils.compressed_rows import entries_of_rows, pointers
from ..utils.docstrings import documented
from ..utils.errors import FormulaError
from ..utils.progress import track
from ..utils.randomness import Stream, fair_bits, generator
from ..utils.types import Bits, Indices, Seed
from ..utils.validation import bits, integer, one_of
from .elimination.merging import triangulate
from .elimination.solver import Elimination
from .local_search import search

METHODS = ("greedy", "walk", "anneal", "prange")
PARAMETERS = {
    "method": """method : {"greedy", "walk", "anneal", "prange"}
    How to search.

    - ``"greedy"`` flips each variable in turn if that lowers the count, until none does.
    - ``"walk"`` flips a random variable of a random violated clause.
    - ``"anneal"`` visits each variable in turn, and flips it by the Metropolis rule. The inverse
      temperature β rises linearly from 0 to 5 over the passes. Chances are rounded to 16 bits.
      A flip that keeps the count is made 97 times in 100, so that the search cannot go in circles.
    - ``"prange"`` satisfies a maximal set of independent clauses, by one elimination. With random
      right-hand sides about half of the other m − rank clauses then hold. It makes a single
      pass and takes no `start`.
passes : int
    The most passes to make, each of n attempts to flip a variable. A solution ends the search."""
}


@dataclass(frozen=True, eq=False)
class BestAssignment(Generic[PerVariable]):
    """The assignment with the fewest violated clauses that a search has seen.

    Attributes
    ----------
    assignment : dict or numpy.ndarray
        The value of every variable: a dict in the graph API, and an array in the sparse API.
    violated : int
        The number of clauses that it violates.
    history : numpy.ndarray of int
        The number of violated clauses after each pass. All can be above `violated`, since the best
        assignment can be the start, or lie in the middle of a pass.

    See Also
    --------
    minimize_violations : Search for such an assignment.

    Examples
    --------
    >>> xs.minimize_violations(xs.from_clauses([[1], [-1], [1]]), "greedy", start={"x1": 0})
    BestAssignment(violated=1)
    """

    assignment: PerVariable = field(repr=False)
    violated: int
    history: Indices = field(repr=False)


@takes_sparse
@documented(PARAMETERS)
def minimize_violations(
    F: SparseFormula,
    method: str = "anneal",
    *,
    passes: int = 1000,
    start: ArrayLike | None = None,
    seed: Seed = None,
) -> BestAssignment[Bits]:
    """Search for an assignment that violates few clauses.

    The assignments are arrays.

    Parameters
    ----------
    {F}
    {method}
    start : sequence of n bits, optional
        The assignment to start from. The default is a random one.
    {seed}

    See Also
    --------
    xorsat_nx.minimize_violations : The same search on a graph.
    violated_clauses : The clauses that the assignment violates.

    Examples
    --------
    >>> F = xs.sparse.random_formula(1000, 2.4, seed=1)
    >>> xs.sparse.minimize_violations(F, "prange", seed=1).violated
    0
    """
    system = unwrap(F)
    rng = generator(seed, Stream.SEARCH)
    method = one_of(method, "method", METHODS)
    passes = integer(passes, "passes", least=1)
    if method == "prange":
        if start is not None:
            raise FormulaError("the method 'prange' takes no start")
        return _prange(system, rng)

    values = fair_bits(rng, system.n) if start is None else bits(start, "start", system.n)
    best = values
    fewest = system.m + 1
    history = []
    for flips, counts in track(search(system, values, method, passes, rng), method, passes, "pass"):
        lowest = counts.argmin()
        if counts[lowest] < fewest:
            best = values.copy()
            fewest = int(counts[lowest])
            np.bitwise_xor.at(best, flips[lowest:], np.uint8(1))  # takes back the later flips
        history.append(counts[-1])
    return BestAssignment(best, fewest, np.array(history))


def _prange(system: System, rng: np.random.Generator) -> BestAssignment[Bits]:
    """The clauses are shuffled, so that another seed can satisfy another set of them."""
    rows = rng.permutation(system.m)
    indptr = pointers(np.diff(system.indptr)[rows])
    indices = system.indices[entries_of_rows(system.indptr, rows)]
    shuffled = System(system.n, indptr, indices, system.rhs[rows])
    # Merging would replace clauses by their sums, and a sum can hold while its clauses do not.
    values = Elimination(*triangulate(shuffled, mergers=())).assignment(0)
    count = int(system.violated(values).sum())
    return BestAssignment(values, count, np.array([count]))
