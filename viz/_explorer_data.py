"""Everything that the explorer shows, for every time. The page itself computes nothing."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from xorsat_nx import sparse
from xorsat_nx.experiments import decimation_curves
from xorsat_nx.model.arguments import counted
from xorsat_nx.model.conflicts import NO_CLAUSE
from xorsat_nx.model.progress import track
from xorsat_nx.model.sparse_formula import Names, wrap
from xorsat_nx.model.types import Array

from . import _looks as looks
from ._canvas import MARKER_SHARE
from ._curves import CURVES, limit_curves, random_model
from ._explanation import Line, chain_lines, cycle_lines, value_of
from ._forces import spacing
from ._history import Event, History
from ._lettering import text_width
from ._scene import Scene, Skeleton
from ._views import core_scene, exact_scene, passing_scene
from ._wording import ALGORITHMS, marker_labels, original_equation, reduced_equation

_VIEWS = {
    "assignment": "Assignment",
    "bp": "BP messages",
    "wp": "WP marks",
    "core": "2-core",
    "exact": "Exact against BP",
}
_LONGEST_CHAIN, _MOST_LINES = 20, 60


def page_data(history: History, points: Array, limits: bool | None) -> dict[str, Any]:
    skeleton, run, system = history.skeleton, history.run, history.system
    unit = spacing(points)
    if not 0 < unit < np.inf:
        unit = (np.abs(points).max(initial=0) or 1) / max(1, np.sqrt(len(points)))
    labels = marker_labels(skeleton.nodes)
    size = f"{counted(system.n, 'variable')}, {counted(system.m, 'clause')}"
    return {
        "subtitle": f"{ALGORITHMS[run.algorithm]} · {size}",
        "outcome": history.outcome(),
        "n": system.n,
        "names": [str(node) for node in skeleton.nodes],
        "labels": labels,
        "labelWidth": max([2.0, *map(text_width, labels)]),
        "marker": MARKER_SHARE,
        "points": np.round(points * [1, -1] / unit, 2).tolist(),
        "edges": np.column_stack([skeleton.edges, system.signs()]).tolist(),
        "looks": [look._asdict() for look in looks.LOOKS],
        "negated": looks.NEGATED,
        "views": _views(history),
        "captions": [history.iterations(t - 1, t) for t in range(system.n + 1)],
        "events": [_event(history, event) for event in history.events],
        "variables": [_variable(history, x) for x in range(system.n)],
        "clauses": [_clause(history, a) for a in range(system.m)],
        "curves": _curves(history, limits),
    }


def _views(history: History) -> dict[str, Any]:
    """For each view and time, the places of the flat scene that change and their new looks."""
    n = history.system.n
    views: dict[str, Any] = {name: {"title": t, "changes": []} for name, t in _VIEWS.items()}
    latest = dict.fromkeys(_VIEWS, np.full_like(history.skeleton.scene().flat(), looks.NO_HALO))
    for scenes in track(_scenes(history), "explorer", n + 1, "iteration"):
        for name, scene in scenes.items():
            flat = scene.flat()
            (places,) = np.nonzero(flat != latest[name])
            views[name]["changes"].append(np.column_stack([places, flat[places]]).ravel().tolist())
            latest[name] = flat
    return views


def _scenes(history: History) -> Iterator[dict[str, Scene]]:
    """Messages and marginals belong to the formula with the first t variables substituted.

    UCP's own formula has no unit clause left, so BP would have nothing to say on it.
    """
    run, whole, values = history.run, history.skeleton, history.record.values
    system = replace(history.system, variable_names=Names("x"), clause_names=Names("a"))
    frozen = sparse.freezing_times(run.formula, order=run.order)
    solution = None
    if run.doomed_at != 0:
        solution = sparse.decimation_process(
            run.formula, coins=run.coins, order=run.order
        ).assignment
    visit = np.argsort(run.order) + 1
    for t in range(system.n + 1):
        part = Skeleton(system.substitute(visit <= t, values))
        F, left = wrap(part.system), visit > t
        solvable = run.doomed_at is None or t < run.doomed_at
        exact = exact_scene(
            part,
            frozen.exact[left] <= t,
            frozen.bp[left] <= t,
            solution[left] if solvable and solution is not None else None,
        )
        reduced = Skeleton(system.substitute(run.assigned_at <= t, values))
        core = sparse.two_core(wrap(reduced.system))
        step, since = history.steps_between(t - 1, t)
        yield {
            "assignment": history.scene(step, since),
            "bp": _within(whole, part, passing_scene(part, sparse.belief_propagation(F))),
            "wp": _within(whole, part, passing_scene(part, sparse.warning_propagation(F))),
            "core": _within(
                whole, reduced, core_scene(reduced, np.append(core.variables, core.clauses))
            ),
            "exact": _within(whole, part, exact),
        }


def _within(whole: Skeleton, part: Skeleton, scene: Scene) -> Scene:
    """The scene of a substituted formula, in the places of the whole one."""
    n, F = whole.system.n, wrap(part.system)
    full = whole.scene(looks.SUBSTITUTED)
    full.nodes[n:], full.halves[:] = looks.SATISFIED, looks.GONE
    kept = np.append(F.original_variables, n + F.original_clauses)
    full.nodes[kept], full.halos[kept] = scene.nodes, scene.halos
    is_violated = (np.diff(part.system.indptr) == 0) & (F.rhs == 1)
    full.nodes[n + F.original_clauses[is_violated]] = looks.VIOLATED
    full.halves[np.isin(whole.system.indices, F.original_variables)] = scene.halves
    return full


def _event(history: History, event: Event) -> dict[str, Any]:
    run, n, t = history.run, history.system.n, event.t
    lines: list[Line] = []
    nodes: list[int] = []
    total = ""
    if why := event.why:
        if cycle := why.conflict.cycle:
            lines, total = cycle_lines(why), "These equations sum to 0 = 1."
            nodes = [*cycle[::2], *(n + a for a in cycle[1::2])]
        else:
            lines = chain_lines(why.record, why.conflict, _MOST_LINES)
            nodes = [line.variable for line in lines if line.variable is not None]
            nodes += [n + line.clause for line in lines if line.clause is not None]
    elif event.kind == "toxic":
        known, values = run.assigned_at <= t, run.assignment
        for a, x, y, _ in event.links:
            lines.append(Line(None, a, reduced_equation(history.system, a, known, values), ""))
            nodes += [n + a, x, y]
    elif t:
        nodes = [int(run.order[t - 1])]
    rows = [[x if a is None else n + a, *texts] for x, a, *texts in lines]
    return {
        "kind": event.kind,
        "t": t,
        "text": event.text,
        "nodes": nodes,
        "lines": rows,
        "total": total,
    }


def _variable(history: History, x: int) -> dict[str, Any]:
    record = history.record
    t, reason = int(record.times[x]), int(record.reasons[x])
    chain = []
    if reason != NO_CLAUSE:
        # BPGD sets one variable in an iteration, so its chains reach back to earlier ones.
        since = t if history.run.algorithm == "ucp" else 0
        chain = record.forcing_clauses(reason, since, _LONGEST_CHAIN + 1)
    return {
        "t": t,
        "value": int(record.values[x]),
        "why": history.reason(x),
        "chain": [history.system.n + a for a in chain[:_LONGEST_CHAIN]],
        "more": len(chain) > _LONGEST_CHAIN,
    }


def _clause(history: History, a: int) -> dict[str, Any]:
    system, record = history.system, history.record
    row = system.row(a)
    times = sorted({0, *record.times[row].tolist()})
    return {
        "original": original_equation(system, a),
        "stages": [
            [t, reduced_equation(system, a, record.times <= t, record.values)] for t in times
        ],
        "forces": next((value_of(record, x) for x in row.tolist() if record.reasons[x] == a), ""),
    }


def _curves(history: History, limits: bool | None) -> list[dict[str, Any]]:
    run, n = history.run, history.system.n
    counts = decimation_curves(run.formula, order=run.order)
    curves = [{**style, "counts": getattr(counts, name).tolist()} for name, style in CURVES.items()]
    if model := random_model(history.system, run.order, limits):
        theta, shares = limit_curves(*model)
        for curve, name in zip(curves, CURVES, strict=True):
            curve["limit"] = np.round(n * np.column_stack([theta, shares[name]]), 2).tolist()
    return curves
