"""The decimation curves of one formula."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import networkx as nx
import numpy as np

import xorsat_nx as xs

from ..utils.docstrings import documented
from ..utils.types import Indices, Node, Seed


@dataclass(frozen=True, repr=False, eq=False)
class DecimationCurves:
    """Counts along the decimation process, each an array over t = 0, ..., n.

    Parameters
    ----------
    bp, exact, wp : numpy.ndarray
        The number of variables whose freezing time is at most t. Divided by n, they tend to α_*,
        α_max and α^*.
    nullity : numpy.ndarray
        The nullity after t iterations. Divided by n, it tends to Φ(α_max).

    See Also
    --------
    decimation_curves : Compute them for a formula.

    Examples
    --------
    >>> curves = xs.experiments.decimation_curves(xs.from_clauses([[1, 2, 3], [2, 3]]))
    >>> curves.bp.tolist(), curves.nullity.tolist()
    ([0, 1, 3, 3], [1, 1, 0, 0])
    """

    bp: Indices
    exact: Indices
    wp: Indices
    nullity: Indices

    def __repr__(self) -> str:
        return f"DecimationCurves(t = 0..{len(self.nullity) - 1:,})"


@documented()
def decimation_curves(
    formula: nx.Graph | xs.SparseFormula | xs.FreezingTimes[Any],
    *,
    order: Iterable[Node] | None = None,
    seed: Seed = None,
) -> DecimationCurves:
    """Count the frozen variables and the nullity at every time of the decimation process.

    Parameters
    ----------
    formula : networkx.Graph, SparseFormula or FreezingTimes
        The formula, or its freezing times if they are already computed.
    order : str or sequence, optional
        The order of the visits, as `xorsat_nx.freezing_times` takes it: the name of a rule, or
        every variable once.
    {seed}

    Returns
    -------
    DecimationCurves
        The four counts at t = 0, ..., n.

    See Also
    --------
    xorsat_nx.freezing_times : The time at which each variable freezes.
    xorsat_viz.plot_decimation : Plot these curves against their limits.

    Examples
    --------
    >>> xs.experiments.decimation_curves(xs.from_clauses([[1, 2, 3], [2, 3]])).exact.tolist()
    [1, 1, 3, 3]
    """
    if isinstance(formula, xs.FreezingTimes):
        if order is not None:
            raise xs.FormulaError("freezing times have their order already; leave out order=")
        times = formula
    else:
        api: Any = xs.sparse if isinstance(formula, xs.SparseFormula) else xs
        times = api.freezing_times(formula, order=order, seed=seed)

    def curve(frozen_at: Any) -> Indices:
        values = list(frozen_at.values()) if isinstance(frozen_at, dict) else frozen_at
        return np.cumsum(np.bincount(values, minlength=len(times.nullity)))

    return DecimationCurves(curve(times.bp), curve(times.exact), curve(times.wp), times.nullity)
