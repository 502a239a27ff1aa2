"""The chart of a run's movie: its three curves and its events."""

from collections.abc import Iterable

import numpy as np

from ..scenes.limits import Limits, run_curves
from ..scenes.replay import Replay
from .frames import Chart

_HEADING = "Variables that are set or fixed"
# Iterations tell little once BP knows this share of the variables, and the curves are this close.
_MOST_KNOWN = 0.8
_LEAST_GAP = 0.05


def run_chart(replay: Replay, events: Iterable[tuple[str, int]], shown: Limits | None) -> Chart:
    """The chart, which ends once its curves have settled and each kind of event has occurred."""
    curves = run_curves(replay.freezing_times, shown)
    # An unsatisfiable formula is lost before any choice.
    marks = [(kind, t) for kind, t in events if t or kind != "fatal"]
    n = replay.system.n
    known = curves["bp"].counts
    gap = np.max([curve.counts for curve in curves.values()], axis=0) - known
    is_busy = (known < _MOST_KNOWN * n) | (gap > _LEAST_GAP * n)
    first_of_each_kind = dict(reversed(marks)).values()
    last_of_interest = max([1, *np.flatnonzero(is_busy), *first_of_each_kind])
    end = 1.3 * last_of_interest + 2  # a little beyond, to show that the curves have settled
    curves["bp"] = curves["bp"]._replace(style=curves["bp"].style | {"label": "known to BP"})
    label = shown.label if shown else ""
    return Chart("iteration", "variables", list(curves.values()), marks, label, end, _HEADING)
