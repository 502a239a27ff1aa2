"""One formula along its decimation, against the limits."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from xorsat_nx import FormulaError, Run, sparse
from xorsat_nx.arrays import AnyRun, Formula, System, as_sparse_run, as_system
from xorsat_nx.experiments import decimation_curves
from xorsat_nx.sparse.orders import rule_of
from xorsat_nx.utils.compressed_rows import row_of_entries
from xorsat_nx.utils.docstrings import documented
from xorsat_nx.utils.types import Indices, Node, Seed

from ..scenes.limits import LIMITS_PARAMETER, Limits, LimitsOption, limits_for
from ..style.curves import CURVES, LIMIT, NULLITY, WINDOWS
from ..style.palette import as_hex, rgb
from .chart import (
    PLOT_PARAMETERS,
    TIME,
    Style,
    adapted,
    as_label,
    chart_axes,
    draw_line,
    finish,
    series,
)

_MOST_POINTS = 4000
_MOST_LENGTHS = 8  # longer clauses share one curve


@documented(PLOT_PARAMETERS | LIMITS_PARAMETER)
def plot_decimation(
    formula: Formula | AnyRun,
    *,
    order: Iterable[Node] | str | None = None,
    seed: Seed = None,
    limits: LimitsOption = None,
    ax: Axes | None = None,
    legend: bool = True,
    title: str | None = None,
) -> Axes:
    """Plot what is fixed, what BP says is fixed, what WP freezes and the nullity, over time.

    The limits are dotted. Shading marks the times at which they predict reconstruction, and
    those at which they predict that BP is wrong.

    Parameters
    ----------
    formula : networkx.Graph or SparseFormula or Run or sparse.Run
        Any formula, satisfiable or not. A run stands for its formula in its order.
    order : sequence or str, optional
        The name of a rule of `xorsat_nx.decimation_order`, or every variable once: nodes for a
        graph, and indices for a `SparseFormula`. The default is the formula's own order.
    seed : int or numpy.random.Generator, optional
        The source of randomness for a named rule.
    {limits}
    {ax}
    {legend}
    {title}

    Returns
    -------
    {axes}

    See Also
    --------
    xorsat_nx.experiments.decimation_curves : The curves of the formula, as numbers.
    xorsat_nx.theory.Ensemble : The limits, as numbers.

    Examples
    --------
    >>> viz.plot_decimation(xs.sparse.random_formula(3000, m=2400, seed=1)).get_title()
    'Decimation, n = 3,000, k = 3, d = 2.4'
    """
    if isinstance(formula, Run | sparse.Run):
        if order is not None or seed is not None:
            raise FormulaError("order and seed apply to a formula; a run has its order already")
        run = as_sparse_run(formula)
        formula = run.formula
        order = run.order
        rule = run.rule
    else:
        rule = rule_of(order)
    system = as_system(formula)
    curves = decimation_curves(formula, order=order, seed=seed)
    theory = limits_for(system, rule, limits)
    ax = chart_axes(ax, title)
    styles = {**CURVES, "nullity": NULLITY}
    for name, style in styles.items():
        draw_steps(ax, getattr(curves, name), **style)
    if theory:
        for name, style in styles.items():
            dotted = {**LIMIT, "color": _darker(style["color"]), "label": f"_limit of {name}"}
            draw_line(ax, theory.theta, theory.shares[name], **dotted)
        draw_line(ax, label=theory.label, **LIMIT)
        shade_windows(ax, theory)
    ax.set(xlim=(-0.01, 1), ylim=(-0.02, 1.02))
    ylabel = "share of n, assigned included"
    return finish(ax, f"Decimation, {setting_of(system, rule)}", TIME, ylabel, legend, title)


@documented(PLOT_PARAMETERS | LIMITS_PARAMETER)
def plot_clause_densities(
    run: AnyRun,
    *,
    limits: LimitsOption = None,
    ax: Axes | None = None,
    legend: bool = True,
    title: str | None = None,
) -> Axes:
    """Plot how many clauses of each length UCP's formula holds, over time.

    Parameters
    ----------
    run : Run or sparse.Run
        A run of `xorsat_nx.unit_clause_propagation` or `xorsat_nx.decimate`.
    {limits}
    {ax}
    {legend}
    {title}

    Returns
    -------
    {axes}

    See Also
    --------
    xorsat_nx.theory.clause_densities : The solution of the paper's differential equations.

    Examples
    --------
    >>> F = xs.sparse.random_formula(3000, m=1500, seed=1)
    >>> viz.plot_clause_densities(xs.sparse.unit_clause_propagation(F, seed=1)).get_title()
    "UCP's clauses, n = 3,000, k = 3, d = 1.5"
    """
    run = as_sparse_run(run)
    if run.algorithm != "ucp":
        raise FormulaError(f"run must come from unit_clause_propagation, not {run.algorithm}")
    system = as_system(run.formula)
    theory = limits_for(system, run.rule, limits)
    # A clause has ℓ variables or more until the ℓ-th last of them is set.
    times = run.assigned_at[system.indices]
    rows = row_of_entries(system.indptr)
    times = times[np.lexsort((times, rows))]
    from_last = system.indptr[rows + 1] - np.arange(len(rows))

    def at_least(length: int) -> Indices:
        ends = np.bincount(times[from_last == length], minlength=system.n + 1)
        return np.asarray(ends.sum() - np.cumsum(ends))

    ax = chart_axes(ax, title)
    longest = int(from_last.max(initial=2))
    for length, color, marker in series(range(2, min(longest, _MOST_LENGTHS) + 1)):
        is_rest = length == _MOST_LENGTHS < longest
        counts = at_least(length) - (0 if is_rest else at_least(length + 1))
        label = f"{length} variables or more" if is_rest else f"{length} variables"
        style: Style = {"color": color, "lw": 3, "alpha": 0.6, "marker": marker, "markevery": 0.1}
        draw_steps(ax, counts, label=label, **style)
        if theory:
            lengths = range(length, longest + 1) if is_rest else [length]
            density = sum(theory.ensemble.clause_density(each, theory.theta) for each in lengths)
            dotted = {**LIMIT, "color": _darker(color), "label": f"_limit of {label}"}
            draw_line(ax, theory.theta, density, **dotted)
    if theory:
        draw_line(ax, label=theory.label, **LIMIT)
    description = f"UCP's clauses, {setting_of(system, run.rule)}"
    return finish(ax, description, TIME, "clauses / n", legend, title)


def draw_steps(ax: Axes, counts: Indices, start: float = 0, end: float = 1, **style: Any) -> None:
    """Draw counts at t = 0, ..., n as shares of n, over θ from `start` to `end`."""
    n = max(len(counts) - 1, 1)
    last = min(np.ceil(end * n), len(counts) - 1)
    t = np.unique(np.linspace(int(start * n), last, _MOST_POINTS).astype(int))
    draw_line(ax, t / n, counts[t] / n, drawstyle="steps-post", **style)


def shade_windows(ax: Axes, limits: Limits) -> None:
    for pair, windows in limits.windows.items():
        label, style = WINDOWS[pair]
        for start, end in windows:
            ax.axvspan(start, end, label=label, zorder=0, **adapted(ax, style))


def _darker(color: str) -> str:
    """A shade that tells which curve a limit belongs to, and still shows on top of that curve."""
    return as_hex(0.55 * channel for channel in rgb(color))


def setting_of(system: System, rule: str | None) -> str:
    """The end of a title: the size of a formula, and the rule of its order."""
    lengths = np.diff(system.indptr)
    if system.m and system.n and not np.ptp(lengths):
        sizes = f"n = {system.n:,}, k = {lengths[0]}, d = {len(system.indices) / system.n:.3g}"
    else:
        sizes = f"n = {system.n:,}, m = {system.m:,}"
    return as_label(f"{sizes}, {rule} order" if rule else sizes)
