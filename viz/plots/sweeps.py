"""The trials of a sweep against their predictions."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from xorsat_nx import FormulaError, theory
from xorsat_nx.experiments import Trial, summarize
from xorsat_nx.utils.types import Array
from xorsat_nx.utils.validation import items
from xorsat_nx.utils.wording import brief

from ..style import palette
from .chart import TIME, chart_axes, finish, series

_BARS: dict[str, Any] = {"ls": "", "ms": 4.5, "elinewidth": 1, "mew": 1.2}
_BINS = 25
_Z = 1.96  # of a 95% interval


def plot_success_probability(
    k: int | Iterable[int] = (3, 4, 5), *, trials: Iterable[Trial] = (), ax: Axes | None = None
) -> Axes:
    """Plot the probability that BPGD and UCP succeed, against the average degree.

    Parameters
    ----------
    k : int or sequence of int
    trials : iterable of Trial
        From `run_sweep` or `read_sweep`. Those with these k add their rates, with 95% intervals.
    ax : matplotlib.axes.Axes, optional

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> sweep = xs.experiments.Sweep(n=100, d=[0.5, 1.0, 1.5])
    >>> ax = viz.plot_success_probability(3, trials=xs.experiments.run_sweep(sweep, 20, workers=1))
    """
    lengths = list(k) if isinstance(k, Iterable) else [k]
    ends, summaries = [theory.d_min(length) for length in lengths], summarize(_checked(trials))
    ax = chart_axes(ax)
    for (length, color, marker), end in zip(series(lengths), ends, strict=True):
        d = np.linspace(0, end, 200)
        ax.plot(d, theory.success_probability(d, length), color=color, label=f"k = {length}, limit")
        sizes = sorted({summary.n for summary in summaries if summary.k == length})
        for i, n in enumerate(sizes, start=1):
            group = [s for s in summaries if (s.k, s.n) == (length, n)]
            x, rate, low, high = np.array([(s.d, s.success_rate, s.low, s.high) for s in group]).T
            fill = palette.tint(color, (i - 1) / (len(sizes) - 1) if len(sizes) > 1 else 1)
            style = {"color": color, "mfc": fill, "marker": marker, **_BARS}
            ax.errorbar(
                x, rate, [rate - low, high - rate], label=f"k = {length}, n = {n:,}", **style
            )
    ax.set(ylim=(-0.02, 1.03), xlim=(0, None))
    return finish(
        ax, "Success of BPGD and UCP", "average degree d", "probability", loc="lower left"
    )


def plot_toxic_cycles(
    trials: Iterable[Trial], *, lengths: Iterable[int] = (2, 3, 4), ax: Axes | None = None
) -> Axes:
    """Plot the mean number of toxic cycles in UCP's formula against f^ℓ / (4ℓ), over time.

    Parameters
    ----------
    trials : iterable of Trial
        At one n, d and k, from a sweep with the measure ``"cycles"``.
    lengths : sequence of int
        From 2 to 6.
    ax : matplotlib.axes.Axes, optional

    Returns
    -------
    matplotlib.axes.Axes
    """
    trials, lengths = _at_one_point(trials), items(lengths, "lengths")
    first, theta = trials[0], np.linspace(0, 1, 201)
    columns = {
        size: [c for c in first.measured if c.startswith(f"toxic_{size}@")] for size in lengths
    }
    for length, names in columns.items():
        if not names:
            raise FormulaError(
                f"the trials hold no cycles of length {brief(length)}; a sweep with the measure "
                "'cycles' counts those from 2 to 6"
            )
    limits = [theory.expected_toxic_cycles(first.d, first.k, theta, size) for size in lengths]
    ax = chart_axes(ax)
    for (length, color, marker), limit in zip(series(lengths), limits, strict=True):
        ax.plot(theta, limit, color=color)
        times = [float(name.partition("@")[2]) for name in columns[length]]
        counts = np.array([[trial.measured[name] for name in columns[length]] for trial in trials])
        _means(ax, times, counts, color=color, marker=marker, label=f"length {length}")
    ax.plot([], [], color=palette.SLATE, label="$f^\\ell / (4\\ell)$")
    return finish(ax, f"Toxic cycles, {_setting(trials)}", TIME, "mean number", loc="upper right")


def plot_conflicts(trials: Iterable[Trial], *, ax: Axes | None = None) -> Axes:
    """Plot the rate at which UCP's conflicts arrive against its prediction, over time.

    Parameters
    ----------
    trials : iterable of Trial
        At one n, d and k.
    ax : matplotlib.axes.Axes, optional

    Returns
    -------
    matplotlib.axes.Axes
    """
    trials = _at_one_point(trials)
    first, theta, edges = trials[0], np.linspace(0, 1, 401), np.linspace(0, 1, _BINS + 1)
    limit = theory.conflict_rate(first.d, first.k, theta)
    rates = _BINS * np.array([np.histogram(t.conflict_times, first.n * edges)[0] for t in trials])
    ax = chart_axes(ax)
    ax.plot(theta, limit, color=palette.INK, label="$f^2 / (4(1-\\theta)(1-f)^2)$")
    middles = (edges[1:] + edges[:-1]) / 2
    _means(ax, middles, rates, color=palette.VERMILLION, marker="X", label="simulation")
    if first.d >= theory.d_min(first.k):  # the prediction has a pole
        ax.set_ylim(0, 1.5 * rates.mean(axis=0).max() or 1)
    title = f"Conflicts, {_setting(trials)}"
    return finish(ax, title, TIME, "conflicts per unit of θ", loc="upper right")


def _means(ax: Axes, x: Any, samples: Array, **style: Any) -> None:
    error = _Z * samples.std(axis=0) / np.sqrt(max(len(samples) - 1, 1))
    ax.errorbar(x, samples.mean(axis=0), error, **_BARS, **style)


def _setting(trials: list[Trial]) -> str:
    first = trials[0]
    return f"n = {first.n:,}, k = {first.k}, d = {first.d:g}, {len(trials):,} trials"


def _checked(trials: Iterable[Trial]) -> list[Trial]:
    listed = items(trials, "trials")
    if not all(isinstance(trial, Trial) for trial in listed):
        raise FormulaError("trials must come from run_sweep or read_sweep")
    return listed


def _at_one_point(trials: Iterable[Trial]) -> list[Trial]:
    listed = _checked(trials)
    if (count := len({(trial.n, trial.d, trial.k) for trial in listed})) != 1:
        raise FormulaError(f"trials must be at one n, d and k, not at {count}")
    return listed
