"""Random formulas of a `theory.Ensemble`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import networkx as nx
import numpy as np

from ..model.convert import system_to_graph
from ..model.sparse_formula import System
from ..utils.capacity import MAX_VARIABLES
from ..utils.docstrings import documented
from ..utils.errors import FormulaError
from ..utils.randomness import Stream, generator
from ..utils.types import Indices, Seed
from ..utils.validation import integer
from ..utils.wording import brief
from .degrees import check_room, configuration_system
from .poisson import random_system
from .signs import PLANTED

if TYPE_CHECKING:
    from ..theory import Ensemble

PARAMETERS = {
    "ensemble": """E : xorsat_nx.theory.Ensemble
    The distributions of the degrees and of the clause lengths.
n : int
    The number of variables.""",
    "planted": PLANTED,
}


@documented(PARAMETERS)
def ensemble_formula(E: Ensemble, n: int, *, planted: bool = False, seed: Seed = None) -> nx.Graph:
    """Draw a random formula of n variables from an ensemble.

    Parameters
    ----------
    {ensemble}
    {planted}
    {seed}

    Returns
    -------
    networkx.Graph
        A formula with fair signs, whose variables have their degrees in a random order.

    See Also
    --------
    configuration_formula : Exactly the degrees and lengths that you list.
    xorsat_nx.theory.Ensemble : The limits of such formulas for large n.

    Notes
    -----
    Each degree gets its share of the variables, rounded, and each length its share of the clauses.
    There are just enough clauses to take all literals. Each place that is left over in the clauses
    goes to a random variable, whose degree rises by one. So a few degrees can lie outside the
    ensemble, but no clause length does. For ``Ensemble.poisson(d, k)`` the function draws the same
    formula as `random_formula`.

    Examples
    --------
    >>> G = xs.ensemble_formula(xs.theory.Ensemble({2: 1, 4: 1}, {6: 1}), 10, seed=1)
    >>> sorted(G.degree[x] for x in xs.variables(G)), len(xs.clauses(G))
    ([2, 2, 2, 2, 2, 4, 4, 4, 4, 4], 5)
    """
    return system_to_graph(ensemble_system(E, n, planted, seed, for_graph=True))


def ensemble_system(
    E: Ensemble, n: int, planted: bool, seed: Seed, *, for_graph: bool = False
) -> System:
    # The theory loads slowly, and whoever has an Ensemble has loaded it already.
    from ..theory.distributions import Poisson
    from ..theory.ensemble import Ensemble, distributions

    if not isinstance(E, Ensemble):
        raise FormulaError(f"E must be an xs.theory.Ensemble, not {brief(E)}")
    of_variables, of_clauses = distributions(E)
    d = of_variables.mean
    k = of_clauses.mean
    if isinstance(of_variables, Poisson):
        return random_system(n, d, int(k), None, planted, seed, for_graph=for_graph)

    n = integer(n, "n", least=1, most=MAX_VARIABLES)
    check_room(n, int(n * d / k), int(n * d), for_graph)
    degrees = _in_proportion(of_variables.weights, n)
    literals = degrees.sum()
    lengths = _in_proportion(of_clauses.weights, int(literals / k))
    while lengths.sum() < literals:
        lengths = _in_proportion(of_clauses.weights, len(lengths) + 1)

    # Each spare place in the clauses goes to another variable, as long as there are enough.
    rng = generator(seed, Stream.DEGREES)
    raised = np.resize(rng.permutation(n), lengths.sum() - literals)
    np.add.at(degrees, raised, 1)
    try:
        return configuration_system(rng.permutation(degrees), lengths, planted, seed)
    except FormulaError as error:
        raise FormulaError(f"no formula of {E} can be drawn at n = {n:,}: {error}") from None


def _in_proportion(weights: Sequence[tuple[int, float]], count: int) -> Indices:
    """A list of `count` sizes, in which each size occurs as often as its weight asks, within 1."""
    sizes, shares = zip(*weights, strict=True)
    ends = np.round(np.cumsum(shares) * count).astype(int)
    return np.repeat(sizes, np.diff(ends, prepend=0))
