"""The 2-core, the clusters of solutions and the nullity, over the average degree."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from xorsat_nx import FormulaError, theory
from xorsat_nx.experiments import Trial
from xorsat_nx.utils.docstrings import documented

from ..style import palette
from .chart import DEGREE, PLOT_PARAMETERS, chart_axes, draw_line, finish, mark_threshold
from .trials import (
    checked_trials,
    draw_mean_counts,
    explain_bars,
    fill_of,
    formulas_of,
    interval_label,
)

_CURVES: dict[str, dict[str, Any]] = {
    "variables": {"label": "variables in the core", "color": palette.BLUE},
    "clauses": {"label": "clauses in the core", "color": palette.BLUE, "ls": "-."},
    "nullity": {"label": "nullity", "color": palette.GREY, "lw": 3.2},
    "log_clusters": {"label": "log₂ of cluster count", "color": palette.INK},
}
_MARKERS = {"variables": "o", "clauses": "s", "nullity": "D", "log_clusters": "^"}
_COLUMNS = {"core_variables": "core", "rank": "satisfiable"}


@documented(PLOT_PARAMETERS)
def plot_clusters(
    k: int = 3,
    *,
    trials: Iterable[Trial] = (),
    ax: Axes | None = None,
    legend: bool = True,
    title: str | None = None,
) -> Axes:
    """Plot the size of the 2-core, the number of clusters and the nullity, over the average degree.

    The core appears at d_core, and the solutions split into exponentially many clusters. At d_sat
    the core has as many clauses as variables, and the clusters' curve reaches 0. The nullity is
    log₂ of the number of solutions, so its distance from the clusters' curve is log₂ of a cluster's
    size. Both curves count as if the right-hand side were 0, so they go on beyond d_sat.

    Parameters
    ----------
    {k}
    trials : iterable of Trial
        The trials of a sweep with the measures ``"core"`` and ``"satisfiable"``. Those with this k
        add their means, with 95% intervals.
    {ax}
    {legend}
    {title}

    Returns
    -------
    {axes}

    See Also
    --------
    xorsat_nx.theory.Ensemble.core : The limits, as numbers.
    xorsat_nx.count_clusters : The clusters of one formula.

    Examples
    --------
    >>> sweep = xs.experiments.Sweep(n=300, d=[2.3, 2.6], measures=["core", "satisfiable"])
    >>> viz.plot_clusters(3, trials=xs.experiments.run_sweep(sweep, 5, workers=1)).get_title()
    'Core and clusters, k = 3'
    """
    core, sat = theory.d_core(k), theory.d_sat(k)
    found: dict[int, dict[float, dict[int, Trial]]] = defaultdict(lambda: defaultdict(dict))
    for trial in checked_trials(trials, _COLUMNS):
        kind = formulas_of(trial)
        if kind:
            raise FormulaError(
                f"trials must be on the formulas of random_formula; the limits of {kind!r} differ"
            )
        if trial.k == k:  # a formula counts once, even if several rules ran on it
            found[trial.n][trial.d][trial.seed] = trial
    degrees = [d for by_degree in found.values() for d in by_degree]
    margin = 0.8 * (sat - core)
    start, end = min([max(0, core - margin), *degrees]), max([sat + margin, *degrees])
    # The core jumps at d_core, so the curves need a point on each side of it.
    d = np.union1d(np.linspace(start, end, 200), [core - 1e-9, core + 1e-9, sat])
    cores = [asdict(theory.Ensemble.poisson(each, k).core()) for each in d]
    limits = {name: [each[name] for each in cores] for name in cores[0]}
    limits["nullity"] = np.ravel(theory.nullity(d, k, 0)).tolist()

    ax = chart_axes(ax, title)
    sizes = sorted(found)
    for name, style in _CURVES.items():
        draw_line(ax, d, limits[name], **{"lw": 1.6, **style})
    for n in sizes:
        points = {d: list(map(_counts, found[n][d].values())) for d in sorted(found[n])}
        for name, marker in _MARKERS.items():
            color = _CURVES[name]["color"]
            label = f"_{name}, n = {n}"
            samples = ([counts[name] for counts in point] for point in points.values())
            style = {"color": color, "mfc": fill_of(color, n, sizes), "marker": marker}
            most = np.inf if name == "clauses" else n
            draw_mean_counts(ax, list(points), samples, 1 / n, most, label=label, **style)
        style = {"color": palette.SLATE, "mfc": fill_of(palette.SLATE, n, sizes), "ms": 4}
        draw_line(ax, marker="o", ls="", label=f"n = {n:,} variables", **style)
    if found:
        explain_bars(ax, interval_label(len(at) for n in sizes for at in found[n].values()))
    # The names of the thresholds stand above the data.
    ax.set_ylim(-0.02, 1.12 * ax.dataLim.y1)
    mark_threshold(ax, core, "core")
    mark_threshold(ax, sat, "sat")
    return finish(ax, f"Core and clusters, k = {k}", DEGREE, "share of n", legend, title)


def _counts(trial: Trial) -> dict[str, int]:
    variables = trial.measured["core_variables"]
    clauses = trial.measured["core_clauses"]
    rank = trial.measured["rank"]
    rank_of_core = rank - (trial.m - clauses)  # every peeled clause is independent of the others
    return {
        "variables": variables,
        "clauses": clauses,
        "nullity": trial.n - rank,
        "log_clusters": variables - rank_of_core,
    }
