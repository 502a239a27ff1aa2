"""Statistics over the trials of a sweep."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from statistics import NormalDist, fmean

from .. import FormulaError
from ..utils.validation import real
from ._sweep import Point, Trial


@dataclass(frozen=True)
class Summary:
    """The trials at one point of a sweep.

    Attributes
    ----------
    n, d, k
    trials, successes : int
    low, high : float
        Wilson's confidence interval for the success probability.
    conflicts : float
        The mean number of conflicts.
    means : dict
        The mean of each further measure that is a number.
    """

    n: int
    d: float
    k: int
    trials: int
    successes: int
    low: float = field(repr=False)
    high: float = field(repr=False)
    conflicts: float = field(repr=False)
    means: dict[str, float] = field(repr=False)

    @property
    def success_rate(self) -> float:
        """The share of the trials that succeeded."""
        return self.successes / self.trials


def summarize(trials: Iterable[Trial], *, confidence: float = 0.95) -> list[Summary]:
    """Sum up trials by their point of the grid.

    Parameters
    ----------
    trials : iterable of Trial
    confidence : float
        The level of the intervals.

    Returns
    -------
    list of Summary
        Sorted by n, d and k.
    """
    if real(confidence, "confidence", most=1) in (0, 1):
        raise FormulaError(f"confidence must lie strictly between 0 and 1, not {confidence}")
    z = NormalDist().inv_cdf((1 + confidence) / 2)
    groups: dict[Point, list[Trial]] = defaultdict(list)
    for trial in trials:
        groups[trial.n, trial.d, trial.k].append(trial)
    return [_summary(point, groups[point], z) for point in sorted(groups)]


def _summary(point: Point, trials: list[Trial], z: float) -> Summary:
    total, successes = len(trials), sum(trial.success for trial in trials)
    center = (successes + z * z / 2) / (total + z * z)
    spread = z * math.sqrt(successes * (total - successes) / total + z * z / 4) / (total + z * z)
    numeric = [name for name, value in trials[0].measured.items() if not isinstance(value, tuple)]
    return Summary(
        *point,
        total,
        successes,
        center - spread if successes else 0.0,
        center + spread if successes < total else 1.0,
        fmean(len(trial.conflict_times) for trial in trials),
        {name: fmean(t.measured[name] for t in trials if name in t.measured) for name in numeric},
    )
