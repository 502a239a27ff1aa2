"""Random k-XORSAT formulas."""

from __future__ import annotations

import networkx as nx
import numpy as np

from ..model.convert import system_to_graph
from ..model.sparse_formula import System
from ..utils.capacity import MAX_VARIABLES, check_graph_size, check_size, require_memory
from ..utils.docstrings import documented
from ..utils.errors import FormulaError
from ..utils.randomness import Stream, generator
from ..utils.types import Indices, Seed
from ..utils.validation import integer, real
from .signs import PLANTED, with_random_signs

POISSON_PARAMETERS = {
    "sizes": """n : int
    The number of variables.
d : float, optional
    The average degree of a variable: there are Poisson(d n / k) clauses.
k : int
    The length of the clauses.
m : int, optional
    A fixed number of clauses, in place of `d`.""",
    "planted": PLANTED,
}


@documented(POISSON_PARAMETERS)
def random_formula(
    n: int,
    d: float | None = None,
    k: int = 3,
    *,
    m: int | None = None,
    planted: bool = False,
    seed: Seed = None,
) -> nx.Graph:
    """Draw a random k-XORSAT formula.

    Each clause independently takes k distinct variables, with fair signs.

    Parameters
    ----------
    {sizes}
    {planted}
    {seed}

    Returns
    -------
    networkx.Graph
        A formula with the variables ``"x1"``, ``"x2"``, ... and the clauses ``"a1"``, ``"a2"``, ...

    See Also
    --------
    regular_formula : A random formula whose variables all have the same degree.
    configuration_formula : A random formula with given degrees and clause lengths.

    Examples
    --------
    >>> G = xs.random_formula(30, m=20, seed=1)
    >>> len(xs.variables(G)), len(xs.clauses(G)), G.degree["a1"]
    (30, 20, 3)
    """
    return system_to_graph(random_system(n, d, k, m, planted, seed, for_graph=True))


def random_system(
    n: int,
    d: float | None,
    k: int,
    m: int | None,
    planted: bool,
    seed: Seed,
    *,
    for_graph: bool = False,
) -> System:
    n, k = checked_n_and_k(n, k)
    if (d is None) == (m is None):
        raise FormulaError("give exactly one of d (the average degree) and m (the clause count)")
    rng = generator(seed, Stream.FORMULA)
    if m is None:
        mean = real(d, "d", most=MAX_VARIABLES) * n / k
        check_size(n, int(mean))
        m = int(rng.poisson(mean))
    m = integer(m, "m")
    check_size(n, m, m * k)
    if for_graph:
        check_graph_size(n + m, m * k)
    # Drawing the formula takes about 12 bytes for each literal.
    require_memory(12 * m * k, f"a formula of {m:,} clauses", "choose a smaller n")

    members = _distinct_variables(rng, n, m, k)
    indptr = np.arange(0, m * k + 1, k, dtype=np.int32)
    return with_random_signs(rng, n, indptr, members.ravel(), planted)


def checked_n_and_k(n: int, k: int) -> tuple[int, int]:
    n = integer(n, "n", most=MAX_VARIABLES)
    k = integer(k, "k", least=1)
    if k > n:
        raise FormulaError(f"a clause of k = {k} distinct variables needs n ≥ {k}, not n = {n}")
    return n, k


def _distinct_variables(rng: np.random.Generator, n: int, m: int, k: int) -> Indices:
    """m sorted uniform k-subsets of range(n), by Floyd's sampling."""
    chosen = np.empty((k, m), np.int32)
    for i, top in enumerate(range(n - k, n)):
        draw = rng.integers(top + 1, size=m, dtype=np.int32)
        chosen[i] = np.where((chosen[:i] == draw).any(axis=0), top, draw)
    members = np.ascontiguousarray(chosen.T)
    members.sort(axis=1)
    return members
