"""The Bethe entropy, its maximum and the phases: the paper's figures on condensation."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes

from xorsat_nx import FormulaError, theory
from xorsat_nx.arrays import Formula, as_system, wrap
from xorsat_nx.experiments import DecimationCurves, decimation_curves
from xorsat_nx.utils.docstrings import documented
from xorsat_nx.utils.validation import items, real

from ..scenes.limits import Limits, ensemble_limits
from ..style import palette
from ..style.axes import size_in_points
from ..style.curves import CURVES, WINDOWS
from ..style.fonts import text_width
from .chart import (
    DEGREE,
    PLOT_PARAMETERS,
    TIME,
    Style,
    adapted,
    annotate,
    chart_axes,
    draw_line,
    finish,
    mark_threshold,
    series,
    text_size,
)
from .decimation import draw_steps, shade_windows

_LAMBDAS = (0, 0.05, 0.1, 0.2, 0.3, 0.5, 0.9)
_DASHES = {"wp": "--", "exact": "-", "bp": "-."}
_FIXED_POINTS = {"wp": "\\alpha^*", "bp": "\\alpha_*", "exact": "\\alpha_{\\max}"}
_TIMES = {"wp": "\\theta^*", "exact": "\\theta_{\\mathrm{cond}}", "bp": "\\theta_*"}
_PARAMETERS = {
    **PLOT_PARAMETERS,
    "d": """d : float
    The average degree, above ``d_min(k)`` and up to ``d_sat(k)``.""",
}


@documented(_PARAMETERS)
def plot_bethe_entropy(
    d: float = 2.4,
    k: int = 3,
    *,
    lambdas: Iterable[float] = _LAMBDAS,
    formula: Formula | None = None,
    ax: Axes | None = None,
    legend: bool = True,
    title: str | None = None,
) -> Axes:
    """Plot Φ(z) for several λ = -log(1 - θ), with the maximum of each.

    Parameters
    ----------
    d : float
        The average degree.
    {k}
    lambdas : sequence of float
        The values of λ, each of which gets a curve.
    formula : networkx.Graph or SparseFormula, optional
        A random formula with this d and k. Its share of fixed variables and its nullity are added
        for each λ. They tend to the place and the height of the maximum.
    {ax}
    {legend}
    {title}

    Returns
    -------
    {axes}

    See Also
    --------
    xorsat_nx.theory.bethe_entropy : The function Φ.
    plot_nullity : Its maximum over time.

    Examples
    --------
    >>> viz.plot_bethe_entropy(2.4, 3, lambdas=[0.05, 0.2]).get_title()
    'Bethe entropy, k = 3, d = 2.4'
    """
    d = real(d, "d")
    lambdas = [real(value, "lambdas") for value in items(lambdas, "lambdas")]
    z = np.linspace(0, 1, 301)
    thetas = -np.expm1(-np.array(lambdas))
    peaks = theory.fixed_points(d, k, thetas).dominant, theory.nullity(d, k, thetas)
    curves = _matching_curves(formula, d, k)
    ax = chart_axes(ax, title)
    size = text_size(ax)
    names = [f"λ = {value:g}" for value in lambdas]
    for (name, color, _), theta in zip(series(names), thetas, strict=True):
        entropy = np.asarray(theory.bethe_entropy(z, d, k, theta))
        draw_line(ax, z, entropy, color=color, lw=1.8, label=f"_{name}")
        annotate(ax, name, (0, entropy[0]), (-0.7, 0), ha="right", va="center")
    draw_line(ax, *peaks, "o", ms=8, mfc="none", mec=palette.INK, label="maximum")
    if curves is not None:
        n = len(curves.nullity) - 1
        t = np.rint(thetas * n).astype(int)
        label = f"fixed variables and nullity, n = {n:,}"
        found = curves.exact[t] / n, curves.nullity[t] / n
        draw_line(ax, *found, "+", ms=6, color=palette.INK, label=label)
    margin = size * (1 + max(map(text_width, names), default=0))
    left = -margin / max(size_in_points(ax)[0] - margin, margin)
    ax.set(xticks=np.linspace(0, 1, 6), xlim=(left, 1.02))
    return finish(ax, f"Bethe entropy, k = {k}, d = {d:g}", "z", "Φ(z)", legend, title)


@documented(_PARAMETERS)
def plot_dominant_fixed_point(
    d: float = 2.4,
    k: int = 3,
    *,
    formula: Formula | None = None,
    ax: Axes | None = None,
    legend: bool = True,
    title: str | None = None,
) -> Axes:
    """Plot α_max, which jumps from α_* to α^* at condensation, over the times from θ^* to θ_*.

    Parameters
    ----------
    {d}
    {k}
    formula : networkx.Graph or SparseFormula, optional
        A random formula with this d and k. Its share of assigned or fixed variables is added.
    {ax}
    {legend}
    {title}

    Returns
    -------
    {axes}

    See Also
    --------
    xorsat_nx.theory.fixed_points : The three curves, as numbers.
    plot_decimation : The same curves over all times, for any formula.

    Examples
    --------
    >>> viz.plot_dominant_fixed_point(2.4, 3).get_title()
    'The dominant fixed point, k = 3, d = 2.4'
    """
    ax, limits = _window_chart(d, k, formula, "exact", ax, title)
    for name, symbol in _FIXED_POINTS.items():
        draw_line(ax, limits.theta, limits.shares[name], label=f"${symbol}$", **_line(name))
    description = f"The dominant fixed point, k = {k}, d = {d:g}"
    return finish(ax, description, TIME, "share of n", legend, title)


@documented(_PARAMETERS)
def plot_nullity(
    d: float = 2.4,
    k: int = 3,
    *,
    formula: Formula | None = None,
    ax: Axes | None = None,
    legend: bool = True,
    title: str | None = None,
) -> Axes:
    """Plot the nullity Φ(α_max), which has a kink at condensation, over the times from θ^* to θ_*.

    Parameters
    ----------
    {d}
    {k}
    formula : networkx.Graph or SparseFormula, optional
        A random formula with this d and k. Its nullity over n is added.
    {ax}
    {legend}
    {title}

    Returns
    -------
    {axes}

    See Also
    --------
    xorsat_nx.theory.nullity : The limit, as numbers.
    plot_bethe_entropy : The whole of Φ at a few times.

    Examples
    --------
    >>> viz.plot_nullity(2.4, 3).get_title()
    'The nullity, k = 3, d = 2.4'
    """
    ax, limits = _window_chart(d, k, formula, "nullity", ax, title)
    for name, symbol in _FIXED_POINTS.items():
        entropy = theory.bethe_entropy(limits.shares[name], d, k, limits.theta)
        draw_line(ax, limits.theta, entropy, label=f"$\\Phi({symbol})$", **_line(name))
    return finish(ax, f"The nullity, k = {k}, d = {d:g}", TIME, "nullity / n", legend, title)


@documented(_PARAMETERS)
def plot_phase_diagram(
    k: int = 3,
    *,
    formulas: Iterable[Formula] = (),
    ax: Axes | None = None,
    legend: bool = True,
    title: str | None = None,
) -> Axes:
    """Plot where reconstruction holds and where BP is wrong, for the degrees from d_min to d_sat.

    Parameters
    ----------
    {k}
    formulas : iterable of networkx.Graph or SparseFormula
        Large random formulas. Each adds the times at which its three freezing curves jump.
    {ax}
    {legend}
    {title}

    Returns
    -------
    {axes}

    See Also
    --------
    xorsat_nx.theory.critical_times : The three boundaries, as numbers.

    Examples
    --------
    >>> viz.plot_phase_diagram(4).get_title()
    'Phases, k = 4'
    """
    low, high = theory.d_min(k), theory.d_sat(k)
    d = np.union1d(np.linspace(low, high, 150), [theory.d_core(k)])
    times = theory.critical_times(d, k)
    bounds = {"wp": times.reconstruction, "exact": times.condensation, "bp": times.bp_recovery}
    jumps = [_jumps(formula, k) for formula in formulas]
    ax = chart_axes(ax, title)
    for (first, second), (label, style) in WINDOWS.items():
        ax.fill_between(d, bounds[first], bounds[second], label=label, **adapted(ax, style))
    dot: Style = {"marker": "o", "ls": "", "mfc": palette.WHITE}
    for name, symbol in _TIMES.items():
        draw_line(ax, d, bounds[name], label=f"${symbol}$", **_line(name))
        if jumps:
            found = [each["d"] for each in jumps], [each[name] for each in jumps]
            color = CURVES[name]["color"]
            draw_line(ax, *found, mec=color, clip_on=False, label=f"_jumps of {name}", **dot)
    if jumps:
        sizes = sorted({f"{each['n']:,}" for each in jumps})
        label = f"simulation, n = {sizes[0]} variables" if len(sizes) == 1 else "simulation"
        draw_line(ax, mec=palette.SLATE, label=label, **dot)
    # The names of the thresholds need room on the left and at the top.
    ax.set_xlim(low - 0.14 * (high - low), high + 0.02 * (high - low))
    ax.set_ylim(0, 1.2 * float(np.max(times.bp_recovery)))
    mark_threshold(ax, low, "min")
    mark_threshold(ax, high, "sat")
    return finish(ax, f"Phases, k = {k}", DEGREE, TIME, legend, title)


def _line(name: str) -> Style:
    return {"color": CURVES[name]["color"], "lw": 2, "ls": _DASHES[name]}


def _window_chart(
    d: float, k: int, formula: Formula | None, measured: str, ax: Axes | None, title: str | None
) -> tuple[Axes, Limits]:
    times = theory.critical_times(real(d, "d"), k)
    start, end = float(times.reconstruction) + 1e-9, float(times.bp_recovery) - 1e-9
    if end <= start:
        raise FormulaError(f"the window from θ^* to θ_* is empty at d = d_min = {d:.7g}")
    curves = _matching_curves(formula, d, k)
    limits = ensemble_limits(theory.Ensemble.poisson(d, k), "limits for large n", start, end)
    ax = chart_axes(ax, title)
    shade_windows(ax, limits)
    if curves is not None:
        style = {"color": palette.GREY, "lw": 6, "solid_capstyle": "butt"}
        label = f"one formula, n = {len(curves.nullity) - 1:,} variables"
        draw_steps(ax, getattr(curves, measured), start, end, label=label, **style)
    ax.set_xlim(start, end)
    return ax, limits


def _matching_curves(formula: Formula | None, d: float, k: int) -> DecimationCurves | None:
    """The curves of a formula that is to be laid over the limits for d and k."""
    if formula is None:
        return None
    system = as_system(formula)
    # Five standard deviations of the degree, for a Poisson number of clauses.
    spread = 5 * np.sqrt(d * k / max(system.n, 1))
    if set(np.diff(system.indptr)) != {k} or abs(len(system.indices) / system.n - d) > spread:
        raise FormulaError(
            f"formula must have clauses of length k = {k} and a degree near d = {d:g}"
        )
    return decimation_curves(wrap(system))


def _jumps(formula: Formula, k: int) -> dict[str, float]:
    """n, d, and for each curve the θ at which it rises most within a thousandth of the time."""
    system = as_system(formula)
    if set(np.diff(system.indptr)) != {k}:
        raise FormulaError(f"formulas must have clauses of length k = {k}")
    curves = decimation_curves(wrap(system))
    window = max(1, system.n // 1000)
    found = {"n": system.n, "d": len(system.indices) / system.n}
    for name in CURVES:
        counts = np.append(np.zeros(window), getattr(curves, name))
        end = int(np.argmax(counts[window:] - counts[:-window]))
        found[name] = max(0, end - window // 2) / system.n
    return found
