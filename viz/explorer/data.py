"""Everything that the page shows. Its scripts lay out and paint, and do no mathematics."""

from typing import Any

import numpy as np

from xorsat_nx import FreezingTimes, sparse
from xorsat_nx.arrays import NumberedGraph, unwrap
from xorsat_nx.utils.types import Array, Indices
from xorsat_nx.utils.wording import counted

from ..layouts.positions import Positions
from ..scenes.conflicts import choice_at
from ..scenes.limits import Limits
from ..scenes.replay import Replay
from ..style.curves import CURVES
from ..style.text import ALGORITHMS, clause_name
from .appearance import appearance
from .explanations import Explanations
from .nodes import Nodes
from .whole import whole_graph

_EVEN_TIMES, _LARGEST_JUMPS = 500, 8  # on the timeline of a run that is too large to draw


def page_data(
    run: sparse.Run, is_drawn: bool, pos: Positions | None, limits: Limits | None
) -> dict[str, Any]:
    """The data of a page, ready for JSON. Unless `is_drawn`, it leaves out the whole graph."""
    system = unwrap(run.formula)
    replay = Replay(run, NumberedGraph(system))
    frozen = sparse.freezing_times(run.formula, order=run.order)
    whole = whole_graph(replay, frozen, pos) if is_drawn else None
    explanations = Explanations(replay, frozen, is_drawn)
    nodes = Nodes(replay, explanations.found, is_drawn)
    counts = _counts(frozen, system.n)
    events = _events(replay, explanations, is_drawn)
    omissions = explanations.omissions()
    if is_drawn:
        times = np.arange(system.n + 1)
        captions = [replay.iterations(t - 1, t) for t in times.tolist()]
    else:
        times = _some_times(counts, [each["t"] for each in events], explanations)
        captions = _captions(replay, times, events)
        omissions = [*_left_out_of_large(replay, nodes, times, explanations), *omissions]
    size = f"{counted(system.n, 'variable')}, {counted(system.m, 'clause')}"
    return {
        "subtitle": f"{ALGORITHMS[run.algorithm]} · {size}",
        "outcome": replay.outcome(),
        "omissions": omissions,
        "n": system.n,
        "times": times.tolist(),
        "captions": captions,
        "events": events,
        "curves": [
            {**style, "counts": counts[name][times].tolist(), "limit": _limit(limits, name)}
            for name, style in CURVES.items()
        ],
        "limits": limits and limits.label,
        "whole": whole,
        "focuses": [nodes.focus(focus) for focus in explanations.found],
        **nodes.data(frozen, explanations.visit),
        **appearance([style["color"] for style in CURVES.values()]),
    }


def _counts(frozen: FreezingTimes[Array], n: int) -> dict[str, Indices]:
    times = {"bp": frozen.bp, "exact": frozen.exact, "wp": frozen.wp}
    return {name: np.cumsum(np.bincount(at, minlength=n + 1)) for name, at in times.items()}


def _limit(limits: Limits | None, name: str) -> list[list[float]] | None:
    """Points of a limit curve, with both coordinates as shares of n."""
    if limits is None:
        return None
    return list(np.round(np.column_stack([limits.theta, limits.shares[name]]), 4).tolist())


def _events(replay: Replay, explanations: Explanations, is_drawn: bool) -> list[dict[str, Any]]:
    """The marks on the timeline. Each has the number of its focused view, if it has one."""
    system, first = replay.system, explanations.first_violated
    if is_drawn:
        events = [(event.kind, event.t, event.text) for event in replay.events]
    else:
        events = []
        if (t := replay.run.doomed_at) is not None:
            fatal = f"The choice {choice_at(replay.run, t)} is fatal." if t else ""
            events.append(("fatal", t, fatal or "The formula has no solution."))
        events += [
            ("toxic", f.t, f"{f.title} forms.") for f in explanations.found if f.kind == "cycle"
        ]
        events += [
            ("conflict", t, f"Conflict: {clause_name(system, a)} is violated.")
            for t, a in first.items()
        ]
        events.sort(key=lambda event: event[1])
    numbers = {(focus.kind, focus.subject): i for i, focus in enumerate(explanations.found)}
    fatal_variable = int(replay.run.order[doomed - 1]) if (doomed := replay.run.doomed_at) else None

    def focus_of(kind: str, t: int) -> int | None:
        if kind == "conflict":
            return numbers.get(("violated", system.n + first[t]))
        return numbers.get(("cycle", t) if kind == "toxic" else ("fatal", fatal_variable))

    return [
        {"kind": kind, "t": t, "text": text, "focus": focus_of(kind, t)} for kind, t, text in events
    ]


def _some_times(
    counts: dict[str, Indices], event_times: list[int], explanations: Explanations
) -> Indices:
    """Evenly spread iterations, and both sides of each event and of the curves' largest jumps."""
    n = len(explanations.visit)
    special = [*event_times, *(focus.t for focus in explanations.found)]
    for curve in counts.values():
        rises = np.diff(curve, prepend=0)
        special += np.argpartition(-rises, min(_LARGEST_JUMPS, n))[:_LARGEST_JUMPS].tolist()
    even = np.linspace(0, n, _EVEN_TIMES + 1).round().astype(np.int64)
    return np.union1d(even, np.maximum(np.subtract.outer(special, [0, 1]), 0))


def _captions(replay: Replay, times: Indices, events: list[dict[str, Any]]) -> list[str]:
    steps = replay.last_step[times]
    violated = np.searchsorted(np.sort(replay.closing[replay.violated]), steps, side="right")
    captions = []
    for t, step, count in zip(times.tolist(), steps.tolist(), violated.tolist(), strict=True):
        news = " ".join(event["text"] for event in events if event["t"] == t)
        clauses = counted(count, "clause") if count else "no clause"
        captions.append(
            f"The run has set {counted(step, 'variable')} and violated {clauses}.\n{news}".strip()
        )
    return captions


def _left_out_of_large(
    replay: Replay, nodes: Nodes, times: Indices, explanations: Explanations
) -> list[str]:
    size, conflicts = replay.factor_graph.size, len(replay.run.conflict_times)
    sentences = [
        f"The graph is too large to draw. The page holds {len(nodes.number):,} of its {size:,} "
        "nodes: those of the focused views, and some neighbours."
    ]
    if len(times) <= replay.system.n:
        sentences.append(f"The timeline stops at {len(times):,} times, and is exact at each.")
    if conflicts:
        sentences.append("Toxic cycles are marked only where they were found next to a conflict.")
    if (marked := len(explanations.first_violated)) < conflicts:
        sentences.append(f"The first {marked:,} of {conflicts:,} conflicts are marked.")
    return sentences
