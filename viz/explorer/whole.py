"""The whole graph: where its nodes and edges lie, and what each view shows at each time."""

import numpy as np

from xorsat_nx.utils.progress import track
from xorsat_nx.utils.types import Floats, Indices

from ..layouts.geometry import spacing
from ..layouts.positions import Positions, place
from ..layouts.routes import route_edges
from ..scenes.commentary import Commentary
from ..scenes.replay import Replay
from ..scenes.scene import Scene
from ..scenes.views import RUN_VIEWS
from ..style import styles
from .appearance import CLEARANCE
from .contents import Contents, sum_behind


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
        "changes": _changes(replay),
        "captionsAhead": _captions_ahead(commentary) if replay.run.algorithm == "ucp" else None,
        "why": [commentary.reason(x) for x in range(n)],
    }
    captions = [commentary.iterations(t - 1, t) for t in range(n + 1)]
    events = [(event, sum_behind(replay, event)) for event in commentary.events]
    clauses = np.arange(replay.system.m)
    return Contents(np.arange(n), clauses, events, np.arange(n + 1), captions, whole=picture)


def _captions_ahead(commentary: Commentary) -> list[str]:
    """The captions of UCP in the views that look ahead, which show none of its propagation."""
    replay = commentary.replay
    news = {event.t: event.text for event in commentary.events if event.kind in ("lucky", "fatal")}
    steps = [
        commentary.reason(x) if replay.is_free[x] else commentary.describe_iterations(t, t + 1)
        for t, x in enumerate(replay.run.order.tolist())
    ]
    steps.insert(0, "No variable is substituted yet.")
    return [f"{step}\n{news.get(t, '')}".strip() for t, step in enumerate(steps)]


def _in_units(points: Floats) -> Floats:
    """Scale the points so that the nearest two are 1 apart."""
    unit = spacing(points)
    if not 0 < unit < np.inf:  # two points coincide, or there is only one
        unit = (np.abs(points).max(initial=0) or 1) / max(1, np.sqrt(len(points)))
    return points / unit


def _changes(replay: Replay) -> dict[str, list[list[int]]]:
    """For each view and time, the places of the flat scene that change and their new values."""
    # Views that substitute the same variables follow each other, and so share that work.
    views = sorted((v for v in RUN_VIEWS.values() if v.has_graph), key=lambda v: v.looks_ahead)
    changes: dict[str, list[list[int]]] = {view.name: [] for view in views}
    latest = dict.fromkeys(changes, np.array(styles.NO_HALO))
    times = range(replay.system.n + 1)
    for t in track(times, "explorer", len(times), "iteration", by_default=True):
        # Most iterations of UCP set nothing. After two of them, only a view that looks ahead moves.
        is_idle = t > 1 and replay.last_step[t] == replay.last_step[t - 2]
        for view in views:
            before = latest[view.name]
            flat = before if is_idle and not view.looks_ahead else _flat(view.run_scene(replay, t))
            (places,) = np.nonzero(flat != before)
            changes[view.name].append(np.column_stack([places, flat[places]]).ravel().tolist())
            latest[view.name] = flat
    return changes


def _flat(scene: Scene) -> Indices:
    return np.concatenate([scene.flat(), scene.parities], dtype=np.int16)
