"""How often decimation succeeds, over the average degree."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import cycle, groupby
from operator import attrgetter

import numpy as np
from matplotlib.axes import Axes

from xorsat_nx import FormulaError, theory
from xorsat_nx.arrays import ORDER_RULES
from xorsat_nx.experiments import Summary, Trial, summarize
from xorsat_nx.utils.docstrings import documented
from xorsat_nx.utils.types import Floats
from xorsat_nx.utils.validation import one_of

from ..style.curves import LIMIT, THRESHOLD
from .chart import DEGREE, PLOT_PARAMETERS, Style, chart_axes, finish, mark_threshold, series
from .legend import as_label
from .trials import (
    checked_trials,
    draw_bars,
    ensemble_of,
    explain_bars,
    fill_of,
    has_random_order,
    interval_label,
    require_one,
    variant_of,
)

_THRESHOLDS = {
    "random": theory.d_min,
    "shortest-clause": theory.d_shortest_clause,
    "peeling": theory.d_core,
}
_MEASURES = {  # the subject of the title, and the label of the vertical axis
    "success": ("Success", "probability"),
    "conflicts": ("Conflicts", "conflicts per run"),
    "violated": ("Violated clauses", "violated clauses per run"),
}


@documented(PLOT_PARAMETERS)
def plot_success_probability(
    k: int | Iterable[int] = (3, 4, 5),
    *,
    trials: Iterable[Trial] = (),
    ax: Axes | None = None,
    legend: bool = True,
    title: str | None = None,
) -> Axes:
    """Plot the probability that BPGD and UCP succeed, against the average degree.

    Parameters
    ----------
    k : int or sequence of int
        The clause lengths, each at least 3.
    trials : iterable of Trial
        The trials of a sweep. Those with these k add their rates, with 95% intervals. Trials on
        regular formulas get the limit for such formulas, and trials under a rule other than
        ``"random"`` get none.
    {ax}
    {legend}
    {title}

    Returns
    -------
    {axes}

    See Also
    --------
    xorsat_nx.theory.success_probability : The limit, as numbers.
    plot_rules : Compare several rules.

    Examples
    --------
    >>> sweep = xs.experiments.Sweep(n=100, d=[0.5, 1.0, 1.5])
    >>> ax = viz.plot_success_probability(3, trials=xs.experiments.run_sweep(sweep, 20, workers=1))
    """
    lengths = list(k) if isinstance(k, Iterable) else [k]
    ends = [theory.d_min(length) for length in lengths]
    summaries = [each for each in summarize(checked_trials(trials)) if each.k in lengths]
    variants, sizes = sorted(set(map(variant_of, summaries))), sorted({s.n for s in summaries})
    ax = chart_axes(ax, title)
    for (length, color, own_marker), end in zip(series(lengths), ends, strict=True):
        own = [each for each in summaries if each.k == length]
        predicted = [each for each in own if has_random_order(each)]
        name = f"k = {length}, limit"
        if len(predicted) < len(own):
            name += " in a random order"
        if not own or not all(each.regular for each in predicted):
            d = _degrees_up_to(end, own)
            ax.plot(d, theory.success_probability(d, length), color=color, label=name)
        if regular := {s.d: ensemble_of(s).success_probability() for s in predicted if s.regular}:
            style: Style = {"color": color, "ms": 16, "label": f"{name}, regular"}
            ax.plot(list(regular), list(regular.values()), "_", **style)
        markers = cycle("os^Dv") if len(variants) > 1 else [own_marker]
        for variant, marker in zip(variants, markers, strict=False):
            for n, group in groupby((s for s in own if variant_of(s) == variant), attrgetter("n")):
                label = as_label(f"k = {length}, n = {n:,} variables{variant}")
                style = {"color": color, "mfc": fill_of(color, n, sizes), "marker": marker}
                draw_bars(ax, *_points(group, "success"), label=label, **style)
    if summaries:
        explain_bars(ax, interval_label(each.trials for each in summaries))
    ax.set(ylim=(-0.02, 1.03), xlim=(0, None))
    return finish(ax, "Success of BPGD and UCP", DEGREE, "probability", legend, title)


@documented(PLOT_PARAMETERS)
def plot_rules(
    trials: Iterable[Trial],
    *,
    measure: str = "success",
    ax: Axes | None = None,
    legend: bool = True,
    title: str | None = None,
) -> Axes:
    """Compare the rules of a sweep over the average degree, with their thresholds.

    For large n, the rule ``"random"`` fails from d_min on, ``"shortest-clause"`` from
    `xorsat_nx.theory.d_shortest_clause`, and ``"peeling"`` cannot fail below d_core. Each of these
    degrees is a dashed line, with the marker of its rule on top. Other rules, and regular formulas,
    have no such line.

    Parameters
    ----------
    trials : iterable of Trial
        The trials of a sweep at one k. Those without a rule count as ``"random"``.
    measure : {"success", "conflicts", "violated"}
        What to compare: the rate of success, the mean number of conflicts, or the mean number of
        violated clauses. The last needs a sweep with the measure ``"violated"``.
    {ax}
    {legend}
    {title}

    Returns
    -------
    {axes}

    See Also
    --------
    xorsat_nx.decimation_order : The named rules.
    xorsat_nx.experiments.summarize : The points and their intervals, as numbers.

    Examples
    --------
    >>> sweep = xs.experiments.Sweep(n=100, d=[1.8, 2.2, 2.6], rule=["random", "peeling"])
    >>> viz.plot_rules(xs.experiments.run_sweep(sweep, 20, workers=1)).get_title()
    'Success by rule, n = 100, k = 3'
    """
    subject, ylabel = _MEASURES[one_of(measure, "measure", _MEASURES)]
    trials = checked_trials(trials, {"violated": "violated"} if measure == "violated" else {})
    first, summaries = require_one(trials, "k", "regular"), summarize(_with_named_rules(trials))
    present, sizes = {each.rule or "" for each in summaries}, sorted({s.n for s in summaries})
    rules = [rule for rule in ORDER_RULES if rule in present] + sorted(present - set(ORDER_RULES))
    thresholds = {} if first.regular else _thresholds(rules, first.k)
    ax = chart_axes(ax, title)
    for rule, color, marker in series(rules):
        for n, group in groupby((s for s in summaries if s.rule == rule), attrgetter("n")):
            label = as_label(f"{rule}, n = {n:,} variables" if len(sizes) > 1 else rule)
            style = {"color": color, "mfc": fill_of(color, n, sizes), "marker": marker, "ls": "-"}
            # Caps tell apart the bars of several rules at one degree.
            draw_bars(ax, *_points(group, measure), label=label, capsize=3, **style)
        if rule in thresholds:
            mark_threshold(ax, thresholds[rule], f"{thresholds[rule]:.3g}", color, marker)
    if thresholds:
        ax.plot([], [], label="threshold for large n", **THRESHOLD)
    if measure == "success" and "random" in thresholds:
        d = _degrees_up_to(thresholds["random"], summaries)
        d = d[d >= min(each.d for each in summaries)]
        ax.plot(
            d, theory.success_probability(d, first.k), label="limit for a random order", **LIMIT
        )
    note = interval_label(each.trials for each in summaries)
    explain_bars(ax, note if len(sizes) > 1 else f"{note}\nn = {first.n:,} variables")
    top = 1 if measure == "success" else ax.dataLim.y1
    ax.set_ylim(-0.02 * top, (1.14 if thresholds else 1.03) * top)
    if measure == "success":
        ax.set_yticks(np.linspace(0, 1, 6))
    setting = [f"n = {first.n:,}"] if len(sizes) == 1 else []
    setting += [f"k = {first.k}", "regular"] if first.regular else [f"k = {first.k}"]
    return finish(ax, f"{subject} by rule, {', '.join(setting)}", DEGREE, ylabel, legend, title)


def _with_named_rules(trials: list[Trial]) -> list[Trial]:
    return [trial if trial.rule else replace(trial, rule="random") for trial in trials]


def _thresholds(rules: list[str], k: int) -> dict[str, float]:
    found = {}
    for rule in set(rules) & set(_THRESHOLDS):
        with suppress(FormulaError):  # none is known for this k
            found[rule] = _THRESHOLDS[rule](k)
    return found


def _degrees_up_to(d_min: float, summaries: list[Summary]) -> Floats:
    """The degrees for the limit curve, which is 0 from d_min on."""
    return np.union1d(np.linspace(0, d_min, 200), [each.d for each in summaries])


def _points(summaries: Iterable[Summary], measure: str) -> Floats:
    """Four rows: the degrees, the measured values, and the ends of their intervals."""

    def point(summary: Summary) -> tuple[float, ...]:
        if measure == "success":
            return summary.d, summary.success_rate, summary.low, summary.high
        mean = summary.conflicts if measure == "conflicts" else summary.means[measure]
        return summary.d, mean, *summary.intervals[measure]

    return np.array([point(summary) for summary in summaries]).T
