"""Measuring one formula."""

from collections import Counter
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any

import networkx as nx
import numpy as np

from .. import SparseFormula, freezing_times, sparse
from ..arrays import Elimination, unwrap
from ..utils.progress import showing_progress
from ..utils.threads import single_thread
from ..utils.types import Array
from ..utils.workload import expect_work
from ._sweep import CURVES, CYCLE_LENGTHS, Point, Sweep, Trial, timed_column, trial_seed


@dataclass(frozen=True, repr=False, eq=False)
class DecimationCurves:
    """Counts along the decimation process, each an array over t = 0, ..., n.

    Attributes
    ----------
    bp, exact, wp : numpy.ndarray
        The variables whose freezing time is at most t. Over n they tend to α_*, α_max and α^*.
    nullity : numpy.ndarray
        Over n it tends to Φ(α_max).
    """

    bp: Array
    exact: Array
    wp: Array
    nullity: Array

    def __repr__(self) -> str:
        return f"DecimationCurves(t = 0..{len(self.nullity) - 1:,})"


def decimation_curves(formula: nx.Graph | SparseFormula, *, order: Any = None) -> DecimationCurves:
    """Count the frozen variables and the nullity at every time of the decimation process.

    Parameters
    ----------
    formula : networkx.Graph or SparseFormula
    order : sequence, optional
        As for `freezing_times` on the formula's path.

    Returns
    -------
    DecimationCurves

    Examples
    --------
    >>> xs.experiments.decimation_curves(xs.from_clauses([[1, 2, 3], [2, 3]])).exact.tolist()
    [1, 1, 3, 3]
    """
    is_sparse = isinstance(formula, SparseFormula)
    times = (sparse.freezing_times if is_sparse else freezing_times)(formula, order=order)

    def curve(frozen_at: Any) -> Array:
        values = np.asarray(frozen_at if is_sparse else list(frozen_at.values()), np.int64)
        return np.cumsum(np.bincount(values, minlength=len(times.nullity)))

    return DecimationCurves(curve(times.bp), curve(times.exact), curve(times.wp), times.nullity)


def run_batch(sweep: Sweep, point: Point, indices: list[int], in_worker: bool) -> list[Trial]:
    expect_work(point[0] * len(indices))
    with single_thread() if in_worker else nullcontext(), showing_progress(False):
        return [_run_trial(sweep, point, index) for index in indices]


def _run_trial(sweep: Sweep, point: Point, index: int) -> Trial:
    seed = trial_seed(sweep, point, index)
    F = sparse.random_formula(*point, planted=sweep.planted, seed=seed)
    run = sparse.unit_clause_propagation(F, seed=seed)
    times = tuple(run.conflict_times.tolist())
    return Trial(*point, index, seed, F.n_clauses, times, dict(_measure(sweep, run)))


def _measure(sweep: Sweep, run: sparse.Run) -> Iterator[tuple[str, Any]]:
    F = run.formula
    times = {theta: round(theta * F.n_variables) for theta in sweep.thetas}
    if "core" in sweep.measures:
        core = sparse.two_core(F)
        yield "core_variables", int(core.variables.sum())
        yield "core_clauses", int(core.clauses.sum())
    if "satisfiable" in sweep.measures:
        elimination = Elimination.in_any_order(unwrap(F))
        yield "satisfiable", elimination.satisfiable
        yield "rank", elimination.rank
    if "cycles" in sweep.measures:
        yield "conflict_cycles", tuple(len(c.cycle or ()) // 2 for c in run.conflicts)
        for theta, t in times.items():
            cycles = sparse.toxic_cycles(run.formula_at(t), length_bound=CYCLE_LENGTHS[-1])
            counts = Counter(len(cycle) // 2 for cycle in cycles)
            for size in CYCLE_LENGTHS:
                yield timed_column(f"toxic_{size}", theta), counts[size]
    if "curves" in sweep.measures:
        curves = decimation_curves(F)
        for name in CURVES:
            for theta, t in times.items():
                yield timed_column(name, theta), int(getattr(curves, name)[t])
