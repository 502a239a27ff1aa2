"""Why runs fail: toxic cycles and conflicts over time, and the size of the proof over d."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import NullFormatter, StrMethodFormatter

from xorsat_nx import FormulaError, theory
from xorsat_nx.experiments import Trial
from xorsat_nx.utils.docstrings import documented
from xorsat_nx.utils.validation import items
from xorsat_nx.utils.wording import brief, counted

from ..style import palette
from .chart import (
    PLOT_PARAMETERS,
    TIME,
    Style,
    as_label,
    chart_axes,
    draw_line,
    finish,
    mark_threshold,
    series,
)
from .trials import (
    INTERVAL,
    checked_trials,
    degree_label,
    draw_bars,
    draw_mean_counts,
    ensemble_of,
    explain_bars,
    has_limits,
    require_one,
    variant_of,
)

_BINS = 25
_POINT = "n", "d", "k", "regular", "generator", "rule"


@documented(PLOT_PARAMETERS)
def plot_toxic_cycles(
    trials: Iterable[Trial],
    *,
    lengths: Iterable[int] = (2, 3, 4),
    ax: Axes | None = None,
    legend: bool = True,
    title: str | None = None,
) -> Axes:
    """Plot the mean number of toxic cycles in UCP's formula against f^ℓ / (4ℓ), over time.

    Parameters
    ----------
    trials : iterable of Trial
        The trials at one n, d, k and rule, from a sweep with the measure ``"cycles"``. The limit
        assumes a random order, and is left out under any other rule or a user's generator.
    lengths : sequence of int
        The lengths ℓ of the cycles, each from 2 to 6.
    {ax}
    {legend}
    {title}

    Returns
    -------
    {axes}

    See Also
    --------
    xorsat_nx.theory.expected_toxic_cycles : The limit, as numbers.
    plot_conflicts : The conflicts that these cycles cause.

    Examples
    --------
    >>> sweep = xs.experiments.Sweep(n=100, d=1.5, measures="cycles", thetas=[0.2, 0.4])
    >>> viz.plot_toxic_cycles(xs.experiments.run_sweep(sweep, 20, workers=1)).get_title()
    'Toxic cycles, n = 100, k = 3, d = 1.5, 20 trials'
    """
    trials = checked_trials(trials)
    lengths = items(lengths, "lengths")
    first = require_one(trials, *_POINT)
    theta = np.linspace(0, 1, 201)
    shared = [name for name in first.measured if all(name in each.measured for each in trials)]
    columns = {size: [c for c in shared if c.startswith(f"toxic_{size}@")] for size in lengths}
    for length, names in columns.items():
        if not names:
            raise FormulaError(
                f"the trials hold no cycles of length {brief(length)}; a sweep with the measure "
                "'cycles' counts those from 2 to 6"
            )
    f = ensemble_of(first).branching_factor(theta) if has_limits(first) else None
    ax = chart_axes(ax, title)
    for length, color, marker in series(lengths):
        if f is not None:
            draw_line(ax, theta, f**length / (4 * length), color=color, label=f"_limit of {length}")
        times = [float(name.partition("@")[2]) for name in columns[length]]
        counts = ([trial.measured[name] for trial in trials] for name in columns[length])
        draw_mean_counts(ax, times, counts, color=color, marker=marker, label=f"length {length}")
    if f is not None:
        draw_line(ax, color=palette.SLATE, label="$f^\\ell / (4\\ell)$")
    explain_bars(ax, f"{INTERVAL}, n = {first.n:,} variables")
    return finish(ax, f"Toxic cycles, {_setting(trials)}", TIME, "mean number", legend, title)


@documented(PLOT_PARAMETERS)
def plot_conflicts(
    trials: Iterable[Trial],
    *,
    ax: Axes | None = None,
    legend: bool = True,
    title: str | None = None,
) -> Axes:
    """Plot the rate at which UCP's conflicts arrive against its limit, over time.

    The legend gives the mean number of conflicts in a run, and that of violated clauses if the
    sweep measured them.

    Parameters
    ----------
    trials : iterable of Trial
        The trials at one n, d, k and rule. The limit assumes a random order, and is left out
        under any other rule or a user's generator.
    {ax}
    {legend}
    {title}

    Returns
    -------
    {axes}

    See Also
    --------
    xorsat_nx.theory.conflict_rate : The limit, as numbers.
    plot_rules : The numbers of conflicts and violated clauses over d.

    Examples
    --------
    >>> trials = xs.experiments.run_sweep(xs.experiments.Sweep(n=100, d=1.5), 20, workers=1)
    >>> viz.plot_conflicts(trials).get_title()
    'Conflicts, n = 100, k = 3, d = 1.5, 20 trials'
    """
    trials = checked_trials(trials)
    first = require_one(trials, *_POINT)
    theta = np.linspace(0, 1, 401)
    # Bins hold whole iterations, so they differ in length unless their number divides n.
    edges = np.unique(np.arange(_BINS + 1) * first.n // _BINS)
    bins = [-1, *(edges[1:] + 0.5)]  # the first also holds iteration 0
    counts = np.array([np.histogram(trial.conflict_times, bins)[0] for trial in trials])
    label = f"{counts.sum(axis=1).mean():,.2f} conflicts"
    if all("violated" in trial.measured for trial in trials):
        label += f" and {np.mean([t.measured['violated'] for t in trials]):,.2f} violated clauses"
    ensemble = ensemble_of(first) if has_limits(first) else None
    ax = chart_axes(ax, title)
    style: Style = {"color": palette.VERMILLION, "marker": "x", "label": f"{label} per run"}
    middles = (edges[1:] + edges[:-1]) / (2 * first.n)
    draw_mean_counts(ax, middles, counts.T, first.n / np.diff(edges), **style)
    if ensemble:
        top = 1.2 * ax.get_ylim()[1]
        name = "limit for large n" if first.regular else "$f^2 / (4(1-\\theta)(1-f)^2)$"
        draw_line(ax, theta, ensemble.conflict_rate(theta), color=palette.INK, label=name)
        if not ensemble.success_probability():  # the limit has a pole
            ax.set_ylim(-0.03 * top, top)
    explain_bars(ax, f"{INTERVAL}, n = {first.n:,} variables")
    ylabel = "conflicts per unit of θ"
    return finish(ax, f"Conflicts, {_setting(trials)}", TIME, ylabel, legend, title)


@documented(PLOT_PARAMETERS)
def plot_proof_sizes(
    trials: Iterable[Trial],
    *,
    ax: Axes | None = None,
    legend: bool = True,
    title: str | None = None,
) -> Axes:
    """Plot how many clauses it takes to prove that a choice was fatal, against the average degree.

    Below d_min a few clauses are enough at any n. Above d_min the proof grows in proportion to n,
    so the curves for different n separate. Each point is the median over the runs that made a fatal
    choice, and its bar holds the middle half of them.

    Parameters
    ----------
    trials : iterable of Trial
        The trials at one k and rule, from a sweep with the measure ``"proof"``.
    {ax}
    {legend}
    {title}

    Returns
    -------
    {axes}

    See Also
    --------
    draw_fatal_choice : The proof of one run.
    xorsat_nx.null_certificate : The clauses of such a proof.

    Examples
    --------
    >>> sweep = xs.experiments.Sweep(n=[50, 200], d=[1.8, 2.4], measures="proof")
    >>> viz.plot_proof_sizes(xs.experiments.run_sweep(sweep, 10, workers=1)).get_title()
    'Proofs of the fatal choice, k = 3'
    """
    trials = checked_trials(trials, {"proof_size": "proof"})
    first = require_one(trials, "k", "regular", "generator", "rule")
    sizes: dict[int, dict[float, list[int]]] = defaultdict(lambda: defaultdict(list))
    for trial in trials:
        size = trial.measured["proof_size"]
        if size:
            sizes[trial.n][trial.d].append(size)
    if not sizes:
        raise FormulaError("none of the trials made a fatal choice, so there is no proof to plot")
    ax = chart_axes(ax, title)
    ax.set_yscale("log")
    for n, color, marker in series(sorted(sizes)):
        degrees = sorted(sizes[n])
        quantiles = np.array([np.percentile(sizes[n][d], [50, 25, 75]) for d in degrees])
        style = {"color": color, "marker": marker, "ls": "-", "label": f"n = {n:,} variables"}
        draw_bars(ax, degrees, *quantiles.T, **style)
    explain_bars(ax, "median and quartiles")
    ax.set_ylim(0.8, 1.5 * max(10, ax.get_ylim()[1]))
    ax.yaxis.set(major_formatter=StrMethodFormatter("{x:g}"), minor_formatter=NullFormatter())
    if has_limits(first) and not first.regular and first.k >= 3:
        mark_threshold(ax, theory.d_min(first.k), "min")
    description = as_label(f"Proofs of the fatal choice, k = {first.k}{variant_of(first)}")
    return finish(ax, description, degree_label(trials), "clauses in the proof", legend, title)


def _setting(trials: list[Trial]) -> str:
    first = trials[0]
    point = f"n = {first.n:,}, k = {first.k}, d = {first.d:g}{variant_of(first)}"
    return as_label(f"{point}, {counted(len(trials), 'trial')}")
