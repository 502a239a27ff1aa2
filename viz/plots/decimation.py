"""One formula along its decimation, against the limits."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from xorsat_nx import FormulaError, SparseFormula, theory
from xorsat_nx.arrays import AnyRun, Formula, as_sparse_run, as_system, column_order, unwrap
from xorsat_nx.experiments import decimation_curves
from xorsat_nx.utils.compressed_rows import row_of_entries
from xorsat_nx.utils.types import Array
from xorsat_nx.utils.validation import real

from ..scenes.limits import limit_curves, matching_curves, random_model
from ..style import palette
from ..style.curves import CURVES, WINDOWS
from .chart import TIME, chart_axes, finish, series

_MOST_POINTS = 4000
_NULLITY: dict[str, Any] = {"label": "nullity", "color": palette.GREY, "lw": 2.6}
_LIMIT: dict[str, Any] = {"color": palette.INK, "lw": 1.1, "ls": (0, (1, 2)), "zorder": 3}


def plot_decimation(
    formula: Formula, *, order: Any = None, limits: bool | None = None, ax: Axes | None = None
) -> Axes:
    """Plot what BP knows, what is truly fixed, what WP freezes and the nullity, over time.

    Parameters
    ----------
    formula : networkx.Graph or SparseFormula
        Any formula, satisfiable or not.
    order : sequence, optional
        As for `freezing_times` on the formula's path.
    limits : bool, optional
        Add the limits for a random formula of the same d and k, and shade where they have
        reconstruction and where BP is wrong. By default they are added if the clauses have
        one length and the degrees look Poisson.
    ax : matplotlib.axes.Axes, optional

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> viz.plot_decimation(xs.sparse.random_formula(3000, m=2400, seed=1)).get_title()
    'Decimation, n = 3,000, k = 3, d = 2.4'
    """
    system = as_system(formula)
    n, visits = system.n, np.arange(system.n)
    order = list(order) if isinstance(order, Iterator) else order
    curves = decimation_curves(formula, order=order)
    if order is not None:
        visits = (
            np.asarray(order)
            if isinstance(formula, SparseFormula)
            else column_order(formula, order)
        )
    model = random_model(system, visits, limits)
    ax, title = chart_axes(ax), f"Decimation, n = {n:,}"
    for name, style in {**CURVES, "nullity": _NULLITY}.items():
        _steps(ax, getattr(curves, name), **style)
    if model:
        d, k = model
        title += f", k = {k}, d = {d:.3g}"
        theta, shares = limit_curves(d, k)
        for name, share in shares.items():
            ax.plot(theta, share, label="limits for large n" * (name == "nullity"), **_LIMIT)
        _shade_windows(ax, d, k)
    ax.set(xlim=(-0.01, 1), ylim=(-0.02, 1.02))
    return finish(ax, title, TIME, "share of n, with the assigned variables", loc="center right")


def _steps(ax: Axes, counts: Array, start: float = 0, end: float = 1, **style: Any) -> None:
    n = max(len(counts) - 1, 1)
    last = min(np.ceil(end * n), len(counts) - 1)
    t = np.unique(np.linspace(int(start * n), last, _MOST_POINTS).astype(int))
    ax.plot(t / n, counts[t] / n, drawstyle="steps-post", **style)


def _shade_windows(ax: Axes, d: float, k: int) -> None:
    if theory.d_min(k) < d < theory.d_sat(k):
        bounds = dict(zip(CURVES, vars(theory.critical_times(d, k)).values(), strict=True))
        for (first, second), (label, style) in WINDOWS.items():
            ax.axvspan(bounds[first], bounds[second], label=label, zorder=0, **style)


def plot_dominant_fixed_point(
    d: float = 2.4, k: int = 3, *, formula: Formula | None = None, ax: Axes | None = None
) -> Axes:
    """Plot α_max, which leaps from α_* to α^* at condensation, from θ^* to θ_*.

    Parameters
    ----------
    d : float
        From ``d_min(k)`` to ``d_sat(k)``.
    k : int
    formula : networkx.Graph or SparseFormula, optional
        Adds its share of variables that are assigned or null.
    ax : matplotlib.axes.Axes, optional

    Returns
    -------
    matplotlib.axes.Axes
    """
    ax, theta, shares = _window_chart(d, k, formula, "exact", ax)
    for name, symbol, dashes in (("wp", "$\\alpha^*$", "--"), ("bp", "$\\alpha_*$", "-.")):
        ax.plot(theta, shares[name], color=CURVES[name]["color"], lw=2, ls=dashes, label=symbol)
    ax.plot(theta, shares["exact"], color=palette.INK, lw=2, label="$\\alpha_{\\max}$")
    title = f"The dominant fixed point, k = {k}, d = {d:g}"
    return finish(ax, title, TIME, "share of n", **_ON_SHADE, loc="center left")


def plot_nullity(
    d: float = 2.4, k: int = 3, *, formula: Formula | None = None, ax: Axes | None = None
) -> Axes:
    """Plot Φ(α_max), the nullity over n, which has a kink at condensation, from θ^* to θ_*.

    Parameters
    ----------
    d, k, formula, ax
        As for `plot_dominant_fixed_point`; the formula adds its nullity.

    Returns
    -------
    matplotlib.axes.Axes
    """
    ax, theta, shares = _window_chart(d, k, formula, "nullity", ax)
    for name, symbol, dashes in (
        ("wp", "$\\Phi(\\alpha^*)$", "--"),
        ("bp", "$\\Phi(\\alpha_*)$", "-."),
    ):
        entropy = theory.bethe_entropy(shares[name], d, k, theta)
        ax.plot(theta, entropy, color=CURVES[name]["color"], lw=2, ls=dashes, label=symbol)
    ax.plot(theta, shares["nullity"], color=palette.INK, lw=2, label="$\\Phi(\\alpha_{\\max})$")
    title = f"The nullity, k = {k}, d = {d:g}"
    return finish(ax, title, TIME, "nullity / n", **_ON_SHADE, loc="upper right")


_ON_SHADE: dict[str, Any] = {"frameon": True, "framealpha": 0.95, "edgecolor": "none"}


def _window_chart(
    d: float, k: int, formula: Formula | None, measured: str, ax: Axes | None
) -> tuple[Axes, Array, dict[str, Array]]:
    times = theory.critical_times(real(d, "d"), k)
    start, end = times.reconstruction + 1e-9, times.bp_recovery - 1e-9
    if end <= start:
        raise FormulaError(f"the window from θ^* to θ_* is empty at d = d_min = {d:.7g}")
    curves = matching_curves(formula, d, k)
    ax = chart_axes(ax)
    _shade_windows(ax, d, k)
    if curves is not None:
        label = f"one formula, n = {len(curves.nullity) - 1:,}"
        _steps(ax, getattr(curves, measured), start, end, color=palette.GREY, lw=6, label=label)
    ax.set_xlim(start, end)
    return ax, *limit_curves(d, k, start, end)


def plot_clause_densities(
    run: AnyRun, *, limits: bool | None = None, ax: Axes | None = None
) -> Axes:
    """Plot how many clauses of each length UCP's formula holds, over time.

    Parameters
    ----------
    run : Run or sparse.Run
        Of `unit_clause_propagation`.
    limits : bool, optional
        Add the solution of the paper's differential equations; as for `plot_decimation`.
    ax : matplotlib.axes.Axes, optional

    Returns
    -------
    matplotlib.axes.Axes
    """
    run = as_sparse_run(run)
    if run.algorithm != "ucp":
        raise FormulaError(f"run must come from unit_clause_propagation, not {run.algorithm}")
    system = unwrap(run.formula)
    model = random_model(system, run.order, limits)
    # A clause has ℓ variables or more until the ℓ-th last of them is set.
    times, rows = run.assigned_at[system.indices], row_of_entries(system.indptr)
    times = times[np.lexsort((times, rows))]
    from_last = system.indptr[rows + 1] - np.arange(len(rows))

    def at_least(length: int) -> Array:
        ends = np.bincount(times[from_last == length], minlength=system.n + 1)
        counts: Array = ends.sum() - np.cumsum(ends)
        return counts

    ax, title = chart_axes(ax), f"UCP's clauses, n = {system.n:,}"
    longest = int(from_last.max(initial=2))
    for length, color, marker in series(range(2, min(longest, 8) + 1)):
        is_rest = length == 8 < longest
        counts = at_least(length) - (0 if is_rest else at_least(length + 1))
        label = f"{length} variables" + " or more" * is_rest
        _steps(ax, counts, color=color, lw=3, alpha=0.75, marker=marker, markevery=0.1, label=label)
    if model:
        theta = limit_curves(*model)[0]
        title += ", k = {1}, d = {0:.3g}".format(*model)
        for length, density in theory.clause_densities(*model, theta).items():
            ax.plot(theta, density, label="differential equations" * (length == 2), **_LIMIT)
    return finish(ax, title, TIME, "clauses / n", loc="upper right")
