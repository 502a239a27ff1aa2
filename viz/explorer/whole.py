"""The whole graph: where its nodes and edges lie, and what each view shows at each time."""

from typing import Any

import numpy as np

from xorsat_nx.model.signed_graph import find_cycle
from xorsat_nx.utils.progress import track
from xorsat_nx.utils.types import Floats, Indices

from ..layouts.geometry import spacing
from ..layouts.positions import Positions, place
from ..layouts.routes import route_edges
from ..scenes.commentary import Commentary
from ..scenes.replay import Replay
from ..scenes.scene import Scene, plain_scene
from ..scenes.views import RUN_VIEWS
from ..style import styles
from .appearance import CLEARANCE
from .contents import Contents, Fact, fatal_facts, lucky_facts


def whole(replay: Replay, pos: Positions | None, shows_cycle: bool) -> Contents:
    """All nodes, events and times. With `shows_cycle` the layout keeps a toxic cycle open."""
    factor_graph = replay.factor_graph
    commentary = Commentary(replay)
    n = replay.system.n
    cycle = replay.first_cycle if shows_cycle else None
    points = _in_units(place(factor_graph, pos, cycle) * [1, -1])  # y points down in an SVG
    routes = route_edges(points, factor_graph.edges, CLEARANCE)
    picture = {
        "points": np.round(points, 3).tolist(),
        "bends": {
            edge: np.round(routes.lines[edge][1:-1], 3).tolist()
            for edge in np.flatnonzero(routes.bent).tolist()
        },
        "stretches": pos is None,
        "views": _views(replay),
        "why": [commentary.reason(x) for x in range(n)],
    }
    captions = [commentary.iterations(t - 1, t) for t in range(n + 1)]
    variables = np.arange(n)
    clauses = np.arange(replay.system.m)
    return Contents(
        variables, clauses, _events(commentary), np.arange(n + 1), captions, whole=picture
    )


def _events(commentary: Commentary) -> list[Fact]:
    replay = commentary.replay
    n = replay.system.n
    # A cycle alternates between variables and clauses, so [1::2] takes its clauses.
    cycles = [
        Fact("cycle", event.t, proof=(find_cycle(event.links) or [])[1::2])
        for event in commentary.events
        if event.kind == "toxic"
    ]
    conflicts = [
        Fact("violated", each.t, n + each.clauses[0], (each.cycle or [])[1::2], among=each.clauses)
        for each in replay.run.conflicts
    ]
    return [*lucky_facts(replay), *fatal_facts(replay), *cycles, *conflicts]


def _in_units(points: Floats) -> Floats:
    """Scale the points so that the nearest two are 1 apart."""
    unit = spacing(points)
    if not 0 < unit < np.inf:  # two points coincide, or there is only one
        unit = (np.abs(points).max(initial=0) or 1) / max(1, np.sqrt(len(points)))
    return points / unit


def _views(replay: Replay) -> dict[str, Any]:
    """For each view and time, the places of the flat scene that change and their new values."""
    graph_views = {name: view for name, view in RUN_VIEWS.items() if view.has_graph}
    views: dict[str, Any] = {
        name: {"title": v.title, "changes": []} for name, v in graph_views.items()
    }
    blank = np.full_like(_flat(plain_scene(replay.factor_graph)), styles.NO_HALO)
    latest = dict.fromkeys(RUN_VIEWS, blank)
    times = range(replay.system.n + 1)
    for t in track(times, "explorer", len(times), "iteration"):
        for name, view in graph_views.items():
            flat = _flat(view.run_scene(replay, t))
            (places,) = np.nonzero(flat != latest[name])
            views[name]["changes"].append(np.column_stack([places, flat[places]]).ravel().tolist())
            latest[name] = flat
    return views


def _flat(scene: Scene) -> Indices:
    return np.concatenate([scene.flat(), scene.parities], dtype=np.int16)
