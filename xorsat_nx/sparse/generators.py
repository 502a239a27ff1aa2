"""Random sparse formulas with prescribed degrees and clause lengths."""

from __future__ import annotations

from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from ..generators import ensembles
from ..generators.degrees import PARAMETERS, configuration_system, regular_system
from ..model.sparse_formula import SparseFormula, wrap
from ..utils.docstrings import documented
from ..utils.types import Seed

if TYPE_CHECKING:
    from ..theory import Ensemble


@documented(PARAMETERS)
def regular_formula(
    n: int, d: int, k: int = 3, *, planted: bool = False, seed: Seed = None
) -> SparseFormula:
    """Draw a random formula in which every variable is in d clauses of length k.

    Parameters
    ----------
    {regular}
    {planted}
    {seed}

    See Also
    --------
    xorsat_nx.regular_formula : The same formula as a graph.
    configuration_formula : Any degrees and lengths.

    Examples
    --------
    >>> xs.sparse.regular_formula(1000, 3, 6, seed=1)
    SparseFormula(1,000 variables, 500 clauses)
    """
    return wrap(regular_system(n, d, k, planted, seed))


@documented(PARAMETERS)
def configuration_formula(
    degrees: ArrayLike, lengths: ArrayLike, *, planted: bool = False, seed: Seed = None
) -> SparseFormula:
    """Draw a random formula with exactly these variable degrees and clause lengths.

    Parameters
    ----------
    {sequences}
    {planted}
    {seed}

    See Also
    --------
    xorsat_nx.configuration_formula : The same formula as a graph, and how it is drawn.
    regular_formula : One degree and one length.

    Examples
    --------
    >>> F = xs.sparse.configuration_formula([1, 2, 2, 3], [2, 3, 3], seed=1)
    >>> F.matrix.sum(axis=0).tolist(), F.matrix.sum(axis=1).tolist()
    ([1, 2, 2, 3], [2, 3, 3])
    """
    return wrap(configuration_system(degrees, lengths, planted, seed))


@documented(ensembles.PARAMETERS)
def ensemble_formula(
    E: Ensemble, n: int, *, planted: bool = False, seed: Seed = None
) -> SparseFormula:
    """Draw a random formula of n variables from an ensemble.

    Parameters
    ----------
    {ensemble}
    {planted}
    {seed}

    See Also
    --------
    xorsat_nx.ensemble_formula : The same formula as a graph, and how its degrees are rounded.
    configuration_formula : Exactly the degrees and lengths that you list.

    Examples
    --------
    >>> E = xs.theory.Ensemble.from_edge_degrees({2: 0.4, 7: 0.6}, {7: 1})
    >>> xs.sparse.ensemble_formula(E, 1000, seed=1)
    SparseFormula(1,000 variables, 500 clauses)
    """
    return wrap(ensembles.ensemble_system(E, n, planted, seed))
