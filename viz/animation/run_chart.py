"""The chart of a run's movie: its three curves and its events."""

from collections.abc import Sequence

import numpy as np

from ..scenes.events import Event
from ..scenes.limits import LimitsOption, limits_for, run_curves
from ..scenes.replay import Replay
from .frames import Chart

_HEADING = "Variables that are set or fixed"
# A viewer may not know the manual's words.
_LABELS = {
    "wp": "frozen by Warning Propagation",
    "exact": "fixed: implied by the clauses",
    "bp": "seen by BP to be fixed",
}
# Iterations tell little once BP knows this share of the variables, and the curves are this close.
_MOST_KNOWN = 0.8
_LEAST_GAP = 0.05


def run_chart(replay: Replay, events: Sequence[Event], limits: LimitsOption) -> Chart:
    """The chart, which ends once its curves have settled and each kind of event has occurred."""
    shown = limits_for(replay.system, replay.run.rule, limits)
    curves = run_curves(replay.freezing_times, shown)
    # An unsatisfiable formula is lost before any choice.
    marks = [(event.kind, event.t) for event in events if event.t or event.kind != "fatal"]
    n = replay.system.n
    known = curves["bp"].counts
    gap = np.max([curve.counts for curve in curves.values()], axis=0) - known
    is_busy = (known < _MOST_KNOWN * n) | (gap > _LEAST_GAP * n)
    first_of_each_kind = dict(reversed(marks)).values()
    last_of_interest = max([1, *np.flatnonzero(is_busy), *first_of_each_kind])
    end = 1.3 * last_of_interest + 2  # a little beyond, to show that the curves have settled
    labelled = [
        curve._replace(style=curve.style | {"label": _LABELS[name]})
        for name, curve in curves.items()
    ]
    label = shown.label if shown else ""
    return Chart("iteration", "variables", labelled, marks, label, end, _HEADING)
