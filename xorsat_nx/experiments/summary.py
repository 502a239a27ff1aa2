"""Statistics over the trials of a sweep."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from statistics import NormalDist, fmean, stdev
from typing import Any

import numpy as np
import scipy  # loads scipy.special on first use
from numpy.typing import ArrayLike

from .. import FormulaError
from ..utils.types import Floats
from ..utils.validation import items, real
from ..utils.wording import brief
from .trial import Trial, key_of


@dataclass(frozen=True, repr=False)
class Summary:
    """The trials of one rule at one point of a sweep.

    Parameters
    ----------
    n : int
        The number of variables.
    d : float
        The average degree.
    k : int
        The length of the clauses.
    trials : int
        The number of trials.
    successes : int
        The number of those that found a solution.
    low, high : float
        Wilson's confidence interval for the success probability.
    conflicts : float
        The mean number of conflicts.
    means : dict
        The mean of each further measure that is a number.
    intervals : dict
        A confidence interval ``(low, high)`` for ``"conflicts"`` and for each key of `means`:
        Wilson's for a truth value, that of `count_interval` for a count, and Student's for any
        other number. The last needs two trials, and is left out for one.
    rule : str, optional
        The name of the rule, or None if the variables were visited by their index.
    regular : bool
        Whether the formulas were regular.
    generator : str, optional
        The name of the user's function that made the formulas, or None for a built-in generator.

    See Also
    --------
    summarize : Make summaries from trials.

    Examples
    --------
    >>> sweep = xs.experiments.Sweep(n=50, d=0.2, measures="violated")
    >>> (summary,) = xs.experiments.summarize(xs.experiments.run_sweep(sweep, 10, workers=1))
    >>> summary.success_rate, summary.means, np.round(summary.intervals["violated"], 2).tolist()
    (1.0, {'violated': 0.0}, [0.0, 0.37])
    """

    n: int
    d: float
    k: int
    trials: int
    successes: int
    low: float
    high: float
    conflicts: float
    means: dict[str, float]
    intervals: dict[str, tuple[float, float]] = field(default_factory=dict)
    rule: str | None = None
    regular: bool = False
    generator: str | None = None

    @property
    def success_rate(self) -> float:
        """The share of the trials that succeeded."""
        return self.successes / self.trials

    def __repr__(self) -> str:
        given = ("n", "d", "k", "trials", "successes", "rule", "regular", "generator")
        fields = ", ".join(f"{name}={getattr(self, name)!r}" for name in given)
        rate = f"{self.success_rate:.3g} in [{self.low:.3g}, {self.high:.3g}]"
        return f"Summary({fields}, success_rate={rate})"


def summarize(trials: Iterable[Trial], *, confidence: float = 0.95) -> list[Summary]:
    """Summarise the trials of each rule at each point of the grid.

    Parameters
    ----------
    trials : iterable of Trial
        The trials of one sweep or of several. Those of different generators are kept apart.
    confidence : float
        The level of the intervals.

    Returns
    -------
    list of Summary
        The summaries, sorted by n, d, k and rule.

    See Also
    --------
    run_sweep : Run trials.
    read_sweep : Read stored trials.

    Examples
    --------
    >>> sweep = xs.experiments.Sweep(n=100, d=2.2, rule=["random", "peeling"])
    >>> peeling, random = xs.experiments.summarize(xs.experiments.run_sweep(sweep, 40, workers=1))
    >>> peeling.rule, peeling.low > random.high
    ('peeling', True)
    """
    tail = _tail(confidence)
    groups = defaultdict(list)
    for trial in items(trials, "trials"):
        if not isinstance(trial, Trial):
            raise FormulaError(f"trials must come from run_sweep or read_sweep, not {brief(trial)}")
        groups[key_of(trial)[:-1]].append(trial)
    return [_summary(groups[key], tail) for key in sorted(groups)]


def count_interval(counts: ArrayLike, *, confidence: float = 0.95) -> tuple[Floats, Floats]:
    """Give a confidence interval for the mean of a count.

    The interval never reaches below 0, and it has a width even if every count is 0.

    Parameters
    ----------
    counts : array_like
        The count of each trial. With one row for each trial, every column gets an interval.
    confidence : float
        The level of the interval.

    Returns
    -------
    low : float or numpy.ndarray
        The lower end of the interval.
    high : float or numpy.ndarray
        The upper end of the interval.

    See Also
    --------
    summarize : Give this interval for every measure of a sweep.

    Notes
    -----
    This is Garwood's interval for a Poisson mean, scaled to the variance of the sample as by Fay
    and Feuer (Statistics in Medicine 16, 1997). For large totals it tends to the usual normal
    interval. Counts that are all 0, and a single count, tell nothing of the variance, so they are
    taken as Poisson. Otherwise the variance is at least that of a sample in which one count
    differs by 1 from the others.

    Examples
    --------
    >>> low, high = xs.experiments.count_interval([[0, 4], [0, 7], [0, 5], [0, 4]])
    >>> low.round(2).tolist(), high.round(2).tolist()
    ([0.0, 3.71], [0.92, 6.59])
    """
    tail = _tail(confidence)
    try:
        samples = np.asarray(counts, float)
    except (TypeError, ValueError):
        raise FormulaError(f"counts must be an array of numbers, not {brief(counts)}") from None
    if not (samples.ndim and len(samples) and np.isfinite(samples).all() and (samples >= 0).all()):
        raise FormulaError("counts must hold a number of at least 0 for each of one or more trials")
    return _gamma_interval(samples, tail)


def _tail(confidence: float) -> float:
    if real(confidence, "confidence", most=1) in (0, 1):
        raise FormulaError(f"confidence must lie strictly between 0 and 1, not {confidence}")
    return (1 - confidence) / 2


def _gamma_interval(samples: Floats, tail: float) -> tuple[Floats, Floats]:
    size = len(samples)
    mean = samples.mean(axis=0)
    seen = np.where(mean > 0, mean, 1)
    variance = np.maximum(samples.var(axis=0, ddof=1), 1 / size) if size > 1 else seen
    step = np.where(mean > 0, variance / seen, 1) / size  # what one event adds to the mean
    low = np.where(mean > 0, step * scipy.special.gammaincinv(seen / step, tail), 0)
    return low[()], step * scipy.special.gammaincinv(mean / step + 1, 1 - tail)


def _wilson_interval(successes: int, total: int, tail: float) -> tuple[float, float]:
    z = NormalDist().inv_cdf(1 - tail)
    center = (successes + z * z / 2) / (total + z * z)
    spread = z * math.sqrt(successes * (total - successes) / total + z * z / 4) / (total + z * z)
    return center - spread if successes else 0.0, center + spread if successes < total else 1.0


def _interval(values: list[Any], tail: float) -> tuple[float, float] | None:
    """The interval for a mean that suits the kind of the values."""
    samples = np.array(values)
    if samples.dtype == bool:
        return _wilson_interval(sum(values), len(values), tail)
    if samples.dtype == int and samples.min() >= 0:
        low, high = _gamma_interval(samples, tail)
        return float(low), float(high)
    if len(values) == 1:
        return None
    margin = (
        float(scipy.special.stdtrit(len(values) - 1, 1 - tail))
        * stdev(values)
        / math.sqrt(len(values))
    )
    return fmean(values) - margin, fmean(values) + margin


def _summary(trials: list[Trial], tail: float) -> Summary:
    first = trials[0]
    successes = sum(trial.success for trial in trials)
    samples = {
        name: [trial.measured[name] for trial in trials if name in trial.measured]
        for name, value in first.measured.items()
        if isinstance(value, int | float)
    }
    conflicts = [len(trial.conflict_times) for trial in trials]
    intervals = {}
    for name, values in {**samples, "conflicts": conflicts}.items():
        interval = _interval(values, tail)
        if interval:
            intervals[name] = interval
    return Summary(
        first.n,
        first.d,
        first.k,
        len(trials),
        successes,
        *_wilson_interval(successes, len(trials), tail),
        fmean(conflicts),
        {name: fmean(values) for name, values in samples.items()},
        intervals,
        first.rule,
        first.regular,
        first.generator,
    )
