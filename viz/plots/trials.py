"""Checking the trials of a sweep, and drawing what they measured with error bars."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from xorsat_nx import FormulaError
from xorsat_nx.experiments import Summary, Trial, count_interval
from xorsat_nx.theory import Ensemble
from xorsat_nx.utils.types import Floats
from xorsat_nx.utils.validation import items
from xorsat_nx.utils.wording import counted

from ..style.palette import SLATE, tint
from .chart import DEGREE, adapted, draw_line

INTERVAL = "95% interval"


def checked_trials(trials: Iterable[Trial], measures: dict[str, str] | None = None) -> list[Trial]:
    """The trials as a list. `measures` maps each column that they need to its measure."""
    listed = items(trials, "trials")
    if not all(isinstance(trial, Trial) for trial in listed):
        raise FormulaError("trials must come from run_sweep or read_sweep")
    measures = measures or {}
    if not all(column in trial.measured for trial in listed for column in measures):
        names = sorted(set(measures.values()))
        raise FormulaError(f"trials must come from a sweep with measures={names}")
    return listed


def require_one(trials: list[Trial], *fields: str) -> Trial:
    """The first trial, if there is one and all agree with it in these fields."""
    if not trials:
        raise FormulaError("trials is empty")
    for field in fields:
        values = {getattr(trial, field) for trial in trials}
        if len(values) > 1:
            raise FormulaError(
                f"trials must have one value of {field}, not {len(values)}; choose among them, "
                f"as in [t for t in trials if t.{field} == {getattr(trials[0], field)!r}]"
            )
    return trials[0]


def has_limits(trial: Trial | Summary) -> bool:
    """The limits for large n hold for the built-in formulas, in a random order."""
    return trial.generator is None and trial.rule in (None, "random")


def degree_label(trials: Iterable[Trial | Summary]) -> str:
    """A user's generator can mean anything by d."""
    return "d" if any(trial.generator for trial in trials) else DEGREE


def ensemble_of(trial: Trial | Summary) -> Ensemble:
    if trial.regular:
        return Ensemble({int(trial.d): 1}, {trial.k: 1})
    return Ensemble.poisson(trial.d, trial.k)


def variant_of(trial: Trial | Summary) -> str:
    """What sets the trial apart from the paper's setting, as the end of a label."""
    return "".join(f", {word}" for word in (formulas_of(trial), trial.rule) if word)


def formulas_of(trial: Trial | Summary) -> str | None:
    """The name of the trial's kind of formula, unless it is the paper's."""
    return "regular" if trial.regular else trial.generator


def fill_of(color: str, n: int, sizes: Sequence[int]) -> str:
    """Markers are empty for the smallest n, and full for the largest."""
    return tint(color, sizes.index(n) / (len(sizes) - 1) if len(sizes) > 1 else 1)


def draw_bars(
    ax: Axes, x: ArrayLike, y: ArrayLike, low: ArrayLike, high: ArrayLike, **style: Any
) -> None:
    """Draw a marker at each y, with a bar from `low` to `high`."""
    # Rounding can put the end of an interval a little beyond its marker.
    errors = np.maximum([np.subtract(y, low), np.subtract(high, y)], 0)
    ax.errorbar(x, y, errors, **adapted(ax, {"ls": "", "lw": 1.1, "ms": 4.5, "mew": 1, **style}))


def draw_mean_counts(
    ax: Axes,
    x: ArrayLike,
    samples: Iterable[ArrayLike],
    scale: float | Floats = 1,
    most: float = np.inf,
    **style: Any,
) -> None:
    """Draw the mean of each sample of counts up to `most`, times `scale`, with its 95% interval."""
    rows = [(np.mean(counts), *count_interval(counts)) for counts in map(np.asarray, samples)]
    draw_bars(ax, x, *(scale * np.minimum(rows, most).T), **style)


def explain_bars(ax: Axes, label: str) -> None:
    draw_line(ax, marker="|", ls="", ms=10, color=SLATE, label=label)


def interval_label(counts: Iterable[int]) -> str:
    """Say what the bars are, and over how many trials each was found."""
    *fewer, most = sorted(set(counts))
    start = f"{fewer[0]:,} to " if fewer else ""
    return f"{INTERVAL}, {start}{counted(most, 'trial')}"
