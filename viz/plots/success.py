"""How often decimation succeeds, over the average degree."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import cycle, groupby
from numbers import Real
from operator import attrgetter

import numpy as np
from matplotlib.axes import Axes

from xorsat_nx import FormulaError, theory
from xorsat_nx.experiments import Summary, Trial, summarize
from xorsat_nx.sparse.orders import ORDER_RULES
from xorsat_nx.utils.docstrings import documented
from xorsat_nx.utils.types import Floats
from xorsat_nx.utils.validation import items

from ..style.curves import LIMIT, THRESHOLD
from .chart import (
    MARKERS,
    PLOT_PARAMETERS,
    Style,
    add_legend,
    as_label,
    chart_axes,
    draw_line,
    finish,
    mark_threshold,
    series,
)
from .trials import (
    checked_trials,
    degree_label,
    draw_bars,
    ensemble_of,
    explain_bars,
    fill_of,
    formulas_of,
    has_limits,
    interval_label,
    require_one,
    variant_of,
)

_THRESHOLDS = {
    "random": theory.d_min,
    "shortest-clause": theory.d_shortest_clause,
    "peeling": theory.d_core,
}
_MOST_COLORS = 4  # more from one ramp look alike, so further curves are dashed
_ALWAYS_MEASURED = "success", "conflicts"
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
        regular formulas get the limit for such formulas, and those from a user's generator or
        under a rule other than ``"random"`` get none.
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
    variants = sorted(set(map(variant_of, summaries)))
    sizes = sorted({s.n for s in summaries})
    ax = chart_axes(ax, title)
    for (length, color, own_marker), end in zip(series(lengths), ends, strict=True):
        own = [each for each in summaries if each.k == length]
        predicted = [each for each in own if has_limits(each)]
        name = f"k = {length}, limit"
        if len(predicted) < len(own):
            name += " for random formulas in a random order"
        if not own or not all(each.regular for each in predicted):
            d = _degrees_up_to(end, own)
            draw_line(ax, d, theory.success_probability(d, length), color=color, label=name)
        regular = {s.d: ensemble_of(s).success_probability() for s in predicted if s.regular}
        if regular:
            style: Style = {"color": color, "ms": 16, "label": f"{name}, regular"}
            draw_line(ax, list(regular), list(regular.values()), "_", **style)
        markers = cycle(MARKERS) if len(variants) > 1 else [own_marker]
        for variant, marker in zip(variants, markers, strict=False):
            for n, group in groupby((s for s in own if variant_of(s) == variant), attrgetter("n")):
                label = as_label(f"k = {length}, n = {n:,} variables{variant}")
                style = {"color": color, "mfc": fill_of(color, n, sizes), "marker": marker}
                draw_bars(ax, *_points(group, "success"), label=label, **style)
    if summaries:
        explain_bars(ax, interval_label(each.trials for each in summaries))
    ax.set(ylim=(-0.02, 1.03), xlim=(0, None))
    return finish(
        ax, "Success of BPGD and UCP", degree_label(summaries), "probability", legend, title
    )


@documented(PLOT_PARAMETERS)
def plot_rules(
    trials: Iterable[Trial],
    *,
    measure: str | Iterable[str] = "success",
    ax: Axes | None = None,
    legend: bool = True,
    title: str | None = None,
) -> Axes:
    """Compare the rules of a sweep over the average degree, with their thresholds.

    For large n, the rule ``"random"`` fails from d_min on, ``"shortest-clause"`` from
    `xorsat_nx.theory.d_shortest_clause`, and ``"peeling"`` cannot fail below d_core. Each of these
    degrees is a dashed line, with the marker of its rule on top. Other rules, regular formulas and
    a user's generator have no such line. A further line marks d_sat if the degrees reach it.

    Parameters
    ----------
    trials : iterable of Trial
        The trials of a sweep at one k. Those without a rule count as ``"random"``.
    measure : str or sequence of str, default "success"
        What to compare: ``"success"``, ``"conflicts"``, or any number in the trials' `measured`,
        such as ``"violated"`` or a measure of one's own. Several measures share the chart, with a
        curve for each rule under which they were measured.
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
    measures = [measure] if isinstance(measure, str) else items(measure, "measure")
    trials = [replace(trial, rule=trial.rule or "random") for trial in checked_trials(trials)]
    first = require_one(trials, "k", "regular", "generator")
    curves = _curves(trials, measures)
    summaries = [each for _, own, _ in curves for each in own]
    sizes = sorted({each.n for each in summaries})
    degrees = [each.d for each in summaries]
    kind = formulas_of(first)
    thresholds = {} if kind else _thresholds(first.k)
    ax = chart_axes(ax, title)
    for i, ((name, own, label), color, marker) in enumerate(series(curves, _MOST_COLORS)):
        dashes = "--" if i // _MOST_COLORS % 2 else "-"
        for n, group in groupby(own, attrgetter("n")):
            style = {"color": color, "mfc": fill_of(color, n, sizes), "marker": marker}
            style["label"] = as_label(f"{label}, n = {n:,} variables" if len(sizes) > 1 else label)
            # Caps tell apart the bars of several rules at one degree.
            draw_bars(ax, *_points(group, name), capsize=3, ls=dashes, **style)
        d = thresholds.pop(own[0].rule, None)
        if d:
            mark_threshold(ax, d, f"{d:.3g}", color, marker)
            draw_line(ax, label="threshold for large n", **THRESHOLD)
            if name == "success" and own[0].rule == "random":
                curve = _degrees_up_to(d, summaries)
                curve = curve[curve >= min(degrees)]
                limit = theory.success_probability(curve, first.k)
                draw_line(ax, curve, limit, label="limit for a random order", **LIMIT)
    if not kind and first.k >= 3 and min(degrees) <= theory.d_sat(first.k) <= max(degrees):
        mark_threshold(ax, theory.d_sat(first.k), "sat")
    note = interval_label(each.trials for each in summaries)
    explain_bars(ax, note if len(sizes) > 1 else f"{note}\nn = {first.n:,} variables")
    if measures == ["success"]:
        ax.set(ylim=(-0.02, 1.03), yticks=np.linspace(0, 1, 6))
    if ax.texts:  # the names of the thresholds stand above the data
        bottom, top = ax.get_ylim()
        ax.set_ylim(bottom, top + 0.14 * (top - bottom))

    names = ", ".join(measures)
    subject, ylabel = _MEASURES.get(names, (names, names))
    setting = [f"n = {first.n:,}" if len(sizes) == 1 else "", f"k = {first.k}", kind]
    description = as_label(", ".join([f"{subject} by rule", *filter(None, setting)]))
    finish(ax, description, degree_label(trials), as_label(ylabel), False, title)
    if legend:
        add_legend(ax, below=True)  # the thresholds and the curves leave no corner free
    return ax


def _curves(trials: list[Trial], measures: list[str]) -> list[tuple[str, list[Summary], str]]:
    """The measure, the summaries and the label of each curve. The named rules come first."""
    numbers = (k for t in trials for k, value in t.measured.items() if isinstance(value, Real))
    known = dict.fromkeys([*_ALWAYS_MEASURED, *numbers])
    curves = []
    for name in measures or [""]:
        if not isinstance(name, str) or name not in known:
            raise FormulaError(
                f"measure must be one of {list(known)}, which these trials hold, not {name!r}; a "
                "Sweep takes further ones, as in measures=['violated']"
            )
        summaries = summarize(t for t in trials if name in (*_ALWAYS_MEASURED, *t.measured))
        present = sorted({str(each.rule) for each in summaries})
        for rule in dict.fromkeys([*ORDER_RULES, *present]):
            own = [each for each in summaries if each.rule == rule]
            if own:
                label = f"{name}, {rule}" if len(present) > 1 else name
                curves.append((name, own, label if len(measures) > 1 else rule))
    return curves


def _thresholds(k: int) -> dict[str | None, float]:
    found: dict[str | None, float] = {}
    for rule, threshold in _THRESHOLDS.items():
        with suppress(FormulaError):  # none is known for this k
            found[rule] = threshold(k)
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
        return summary.d, mean, *summary.intervals.get(measure, (mean, mean))

    return np.array([point(summary) for summary in summaries]).T
