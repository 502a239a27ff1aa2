"""Everything that the explorer shows, for every time. The page itself computes nothing."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from xorsat_nx import sparse
from xorsat_nx.arrays import NO_CLAUSE, Names, NumberedGraph, wrap
from xorsat_nx.experiments import decimation_curves
from xorsat_nx.utils.progress import track
from xorsat_nx.utils.types import Array
from xorsat_nx.utils.wording import counted

from ..layouts.forces import spacing
from ..scenes.conflicts import Line, chain_lines, cycle_lines, value_of
from ..scenes.limits import limit_curves, random_model
from ..scenes.replay import Event, Replay
from ..scenes.scene import Scene, plain_scene
from ..scenes.views import core_scene, exact_scene, passing_scene
from ..style import styles
from ..style.curves import CURVES
from ..style.fonts import text_width
from ..style.sizes import MARKER_SHARE
from ..style.text import ALGORITHMS, marker_labels, original_equation, reduced_equation

_VIEWS = {
    "assignment": "Assignment",
    "bp": "BP messages",
    "wp": "WP marks",
    "core": "2-core",
    "exact": "Exact against BP",
}
_LONGEST_CHAIN, _MOST_LINES = 20, 60


def page_data(replay: Replay, points: Array, limits: bool | None) -> dict[str, Any]:
    factor_graph, run, system = replay.factor_graph, replay.run, replay.system
    unit = spacing(points)
    if not 0 < unit < np.inf:
        unit = (np.abs(points).max(initial=0) or 1) / max(1, np.sqrt(len(points)))
    labels = marker_labels(factor_graph.nodes)
    size = f"{counted(system.n, 'variable')}, {counted(system.m, 'clause')}"
    return {
        "subtitle": f"{ALGORITHMS[run.algorithm]} · {size}",
        "outcome": replay.outcome(),
        "n": system.n,
        "names": [str(node) for node in factor_graph.nodes],
        "labels": labels,
        "labelWidth": max([2.0, *map(text_width, labels)]),
        "marker": MARKER_SHARE,
        "points": np.round(points * [1, -1] / unit, 2).tolist(),
        "edges": np.column_stack([factor_graph.edges, system.signs()]).tolist(),
        "styles": [style._asdict() for style in styles.STYLES],
        "negated": styles.NEGATED,
        "views": _views(replay),
        "captions": [replay.iterations(t - 1, t) for t in range(system.n + 1)],
        "events": [_event(replay, event) for event in replay.events],
        "variables": [_variable(replay, x) for x in range(system.n)],
        "clauses": [_clause(replay, a) for a in range(system.m)],
        "curves": _curves(replay, limits),
    }


def _views(replay: Replay) -> dict[str, Any]:
    """For each view and time, the places of the flat scene that change and their new styles."""
    n = replay.system.n
    views: dict[str, Any] = {name: {"title": t, "changes": []} for name, t in _VIEWS.items()}
    latest = dict.fromkeys(
        _VIEWS, np.full_like(plain_scene(replay.factor_graph).flat(), styles.NO_HALO)
    )
    for scenes in track(_scenes(replay), "explorer", n + 1, "iteration"):
        for name, scene in scenes.items():
            flat = scene.flat()
            (places,) = np.nonzero(flat != latest[name])
            views[name]["changes"].append(np.column_stack([places, flat[places]]).ravel().tolist())
            latest[name] = flat
    return views


def _scenes(replay: Replay) -> Iterator[dict[str, Scene]]:
    """Messages and marginals belong to the formula with the first t variables substituted.

    UCP's own formula has no unit clause left, so BP would have nothing to say on it.
    """
    run, whole, values = replay.run, replay.factor_graph, replay.record.values
    system = replace(replay.system, variable_names=Names("x"), clause_names=Names("a"))
    frozen = sparse.freezing_times(run.formula, order=run.order)
    solution = None
    if run.doomed_at != 0:
        solution = sparse.decimation_process(
            run.formula, coins=run.coins, order=run.order
        ).assignment
    visit = np.argsort(run.order) + 1
    for t in range(system.n + 1):
        part = NumberedGraph(system.substitute(visit <= t, values))
        F, left = wrap(part.system), visit > t
        solvable = run.doomed_at is None or t < run.doomed_at
        exact = exact_scene(
            part,
            frozen.exact[left] <= t,
            frozen.bp[left] <= t,
            solution[left] if solvable and solution is not None else None,
        )
        reduced = NumberedGraph(system.substitute(run.assigned_at <= t, values))
        core = sparse.two_core(wrap(reduced.system))
        step, since = replay.steps_between(t - 1, t)
        yield {
            "assignment": replay.scene(step, since),
            "bp": _within(whole, part, passing_scene(part, sparse.belief_propagation(F))),
            "wp": _within(whole, part, passing_scene(part, sparse.warning_propagation(F))),
            "core": _within(
                whole, reduced, core_scene(reduced, np.append(core.variables, core.clauses))
            ),
            "exact": _within(whole, part, exact),
        }


def _within(whole: NumberedGraph, part: NumberedGraph, scene: Scene) -> Scene:
    """The scene of a substituted formula, in the places of the whole one."""
    n, F = whole.system.n, wrap(part.system)
    full = plain_scene(whole, styles.SUBSTITUTED)
    full.nodes[n:], full.halves[:] = styles.SATISFIED, styles.GONE
    kept = np.append(F.original_variables, n + F.original_clauses)
    full.nodes[kept], full.halos[kept] = scene.nodes, scene.halos
    is_violated = (np.diff(part.system.indptr) == 0) & (F.rhs == 1)
    full.nodes[n + F.original_clauses[is_violated]] = styles.VIOLATED
    full.halves[np.isin(whole.system.indices, F.original_variables)] = scene.halves
    return full


def _event(replay: Replay, event: Event) -> dict[str, Any]:
    run, n, t = replay.run, replay.system.n, event.t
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
            lines.append(Line(None, a, reduced_equation(replay.system, a, known, values), ""))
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


def _variable(replay: Replay, x: int) -> dict[str, Any]:
    record = replay.record
    t, reason = int(record.times[x]), int(record.reasons[x])
    chain = []
    if reason != NO_CLAUSE:
        # BPGD sets one variable in an iteration, so its chains reach back to earlier ones.
        since = t if replay.run.algorithm == "ucp" else 0
        chain = record.forcing_clauses(reason, since, _LONGEST_CHAIN + 1)
    return {
        "t": t,
        "value": int(record.values[x]),
        "why": replay.reason(x),
        "chain": [replay.system.n + a for a in chain[:_LONGEST_CHAIN]],
        "more": len(chain) > _LONGEST_CHAIN,
    }


def _clause(replay: Replay, a: int) -> dict[str, Any]:
    system, record = replay.system, replay.record
    row = system.row(a)
    times = sorted({0, *record.times[row].tolist()})
    return {
        "original": original_equation(system, a),
        "stages": [
            [t, reduced_equation(system, a, record.times <= t, record.values)] for t in times
        ],
        "forces": next((value_of(record, x) for x in row.tolist() if record.reasons[x] == a), ""),
    }


def _curves(replay: Replay, limits: bool | None) -> list[dict[str, Any]]:
    run, n = replay.run, replay.system.n
    counts = decimation_curves(run.formula, order=run.order)
    curves = [{**style, "counts": getattr(counts, name).tolist()} for name, style in CURVES.items()]
    if model := random_model(replay.system, run.order, limits):
        theta, shares = limit_curves(*model)
        for curve, name in zip(curves, CURVES, strict=True):
            curve["limit"] = np.round(n * np.column_stack([theta, shares[name]]), 2).tolist()
    return curves
