"""The Bethe entropy and the phase diagram."""

from collections.abc import Iterable

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from xorsat_nx import FormulaError, theory
from xorsat_nx.arrays import Formula, as_system, wrap
from xorsat_nx.experiments import decimation_curves
from xorsat_nx.utils.validation import items, real

from ..scenes.limits import matching_curves, random_model
from ..style import palette
from ..style.axes import size_in_points
from ..style.curves import CURVES, WINDOWS
from .chart import TIME, chart_axes, finish, series

_LAMBDAS = (0, 0.05, 0.1, 0.2, 0.3, 0.5, 0.9)


def plot_bethe_entropy(
    d: float = 2.4,
    k: int = 3,
    *,
    lambdas: Iterable[float] = _LAMBDAS,
    formula: Formula | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Plot Φ(z) for several λ = -log(1 - θ), with the maximum of each.

    Parameters
    ----------
    d : float
    k : int
    lambdas : sequence of float
    formula : networkx.Graph or SparseFormula, optional
        Adds its share of fixed variables and its nullity at each λ, which tend to the maximum.
    ax : matplotlib.axes.Axes, optional

    Returns
    -------
    matplotlib.axes.Axes
    """
    d, lambdas = real(d, "d"), [real(value, "lambdas") for value in items(lambdas, "lambdas")]
    z, thetas = np.linspace(0, 1, 301), -np.expm1(-np.array(lambdas))
    peaks = theory.fixed_points(d, k, thetas).dominant, theory.nullity(d, k, thetas)
    curves = matching_curves(formula, d, k)
    ax = chart_axes(ax)
    for (value, color, _), theta in zip(series(lambdas), thetas, strict=True):
        entropy = theory.bethe_entropy(z, d, k, theta)
        ax.plot(z, entropy, color=color, lw=1.8)
        ax.annotate(
            f"λ = {value:g}",
            (0, entropy[0]),
            (-8, 0),
            textcoords="offset points",
            ha="right",
            va="center",
            fontsize=9,
            color=palette.INK,
        )
    ax.plot(*peaks, "o", ms=8, mfc="none", mec=palette.INK, label="maximum, at $\\alpha_{\\max}$")
    if curves is not None:
        n = len(curves.nullity) - 1
        t = np.rint(thetas * n).astype(int)
        label = f"fixed variables and nullity, n = {n:,}"
        ax.plot(
            curves.exact[t] / max(n, 1),
            curves.nullity[t] / max(n, 1),
            "+",
            color=palette.INK,
            label=label,
        )
    ax.set(xlim=(-62 / max(size_in_points(ax)[0] - 62, 62), 1.02), xticks=np.linspace(0, 1, 6))
    return finish(ax, f"Bethe entropy, k = {k}, d = {d:g}", "z", "Φ(z)", loc="lower right")


def plot_phase_diagram(
    k: int = 3, *, formulas: Iterable[Formula] = (), ax: Axes | None = None
) -> Axes:
    """Plot where reconstruction holds and where BP is wrong, from d_min to d_sat.

    Parameters
    ----------
    k : int
    formulas : iterable of networkx.Graph or SparseFormula
        Large random formulas. Each adds the times at which its three freezing curves jump.
    ax : matplotlib.axes.Axes, optional

    Returns
    -------
    matplotlib.axes.Axes
    """
    low, high = theory.d_min(k), theory.d_sat(k)
    d = np.union1d(np.linspace(low, high, 150), [theory.d_core(k)])
    times = theory.critical_times(d, k)
    bounds = dict(zip(CURVES, vars(times).values(), strict=True))
    jumps = np.array([_jumps(formula, k) for formula in formulas]).reshape(-1, 4)
    ax = chart_axes(ax)
    handles: list[Artist] = []
    for (first, second), (label, style) in WINDOWS.items():
        ax.fill_between(d, bounds[first], bounds[second], **style)
        handles.append(Patch(label=label, **style))
    symbols = "$\\theta^*$", "$\\theta_{\\mathrm{cond}}$", "$\\theta_*$"
    for i, (name, symbol) in enumerate(zip(CURVES, symbols, strict=True)):
        color = CURVES[name]["color"]
        handles += ax.plot(
            d, bounds[name], color=color, lw=2, ls=("--", "-", "-.")[i], label=symbol
        )
        if len(jumps):
            ax.plot(
                *jumps[:, [0, i + 1]].T, "o", ms=4.5, mfc=palette.WHITE, mec=color, clip_on=False
            )
    if len(jumps):
        handles += ax.plot(
            [], [], "o", ms=4.5, mfc=palette.WHITE, mec=palette.SLATE, label="simulation"
        )
    ax.set(xlim=(low, high), ylim=(0, 1.42 * times.bp_recovery.max()))
    degree = "average degree d, from $d_{\\min}$ to $d_{\\mathrm{sat}}$"
    return finish(ax, f"Phases, k = {k}", degree, TIME, handles=handles, loc="upper right", ncols=2)


def _jumps(formula: Formula, k: int) -> list[float]:
    """d, and for each curve the θ at which it rises most within a thousandth of the time."""
    system = as_system(formula)
    model = random_model(system, np.arange(system.n), True)
    if model is None or model[1] != k:
        raise FormulaError(f"formulas must have clauses of length k = {k}")
    curves, window = decimation_curves(wrap(system)), max(1, system.n // 1000)
    thetas = []
    for name in CURVES:
        counts = np.append(np.zeros(window), getattr(curves, name))
        end = np.argmax(counts[window:] - counts[:-window])
        thetas.append(max(0, end - window + 1 + np.argmax(np.diff(counts[end : end + window + 1]))))
    return [model[0], *(np.array(thetas) / system.n)]
