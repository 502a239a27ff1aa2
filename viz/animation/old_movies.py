"""Opening the movies that releases up to 1c2f925 pickled, without a version or names of styles."""

from dataclasses import replace
from typing import Any

import numpy as np

from xorsat_nx.arrays import NumberedGraph, System

from ..scenes.limits import Curve
from ..scenes.scene import Scene, substitute_parities
from ..style import styles
from ..style.curves import CURVES
from .frames import Chart, Frame, MovieContent
from .stored_movies import renumbered

# The pickles of f5ad217 look up its classes in this module, by the names that they had then.
Script = MovieContent
Skeleton = NumberedGraph

# The styles of each release, in its order. A dash stands for a style that no movie had.
_FIRST = """VARIABLE UNASSIGNED ASSIGNED.0 ASSIGNED.1 BP_HALF BP_CERTAIN.0 BP_CERTAIN.1
    WP_MARKS.n WP_MARKS.f WP_MARKS.u"""
_VARIABLES = f"{_FIRST} - - - - - - - - CORE_VARIABLE TOXIC_VARIABLE"
_CLAUSES = "PEELED_VARIABLE - - - CLAUSE PAIR UNIT CORE_CLAUSE TOXIC_CLAUSE - CHAIN_CLAUSE"
_HALOS = "VIOLATED PEELED_CLAUSE SATISFIED JUST_SET JUST_CHANGED BEING_PEELED"
_LAST = """FATAL GONE FAINT EDGE BP_SILENT BP_MESSAGES.0 BP_MESSAGES.1
    WP_MESSAGES.u WP_MESSAGES.f WP_MESSAGES.n CORE_EDGE FORCES TOXIC_EDGE"""
_F5AD217 = f"{_VARIABLES} {_CLAUSES} {_HALOS} DIFFERS - {_LAST}"
_6A47E93 = f"{_VARIABLES} - - - {_CLAUSES} - - {_HALOS} - DIFFERS - {_LAST}"
_9652516 = f"{_VARIABLES} - - - ASSIGNED.0 ASSIGNED.1 {_CLAUSES} - {_HALOS} - DIFFERS - {_LAST}"
_1C2F925 = f"""{_FIRST} NOT_FIXED FIXED_TO.0 FIXED_TO.1 FIXED CORE_VARIABLE TOXIC_VARIABLE -
    PEELED_VARIABLE SET_EARLIER.0 SET_EARLIER.1 CLAUSE PAIR UNIT CORE_CLAUSE TOXIC_CLAUSE - - -
    {_HALOS} - DIFFERS NEXT MISSED NEXT_AND_MISSED LUCKY {_LAST}"""


def upgraded(state: dict[str, Any]) -> MovieContent:
    """Today's content of a movie, from the state that an earlier release has pickled."""
    (content,) = state.values()
    old = vars(content)
    if "skeleton" in old:
        table = _F5AD217
        graph = old["skeleton"]
        charts = [old["chart"]] * len(old["titles"]) if old["chart"] else []
    else:
        table = _1C2F925 if "subtitle" in old else _9652516 if "style" in old else _6A47E93
        graph = old["factor_graph"]
        charts = old["charts"]
    names = table.replace("-", "VARIABLE").split()
    if table == _1C2F925:
        frames = renumbered(old["frames"], names)
    else:
        frames = [_with_clock_and_corners(f, names, graph.system, charts) for f in old["frames"]]
    charts = list(map(_chart, charts))
    options = {name: old[name] for name in ("legend", "style") if name in old}
    return MovieContent(graph, old["points"], old["titles"], frames, charts, **options)


def _with_clock_and_corners(
    old: Frame, names: list[str], system: System, charts: list[Chart]
) -> Frame:
    """The corners had another meaning, or none, so they are worked out again."""
    scenes: list[Scene] = [replace(scene, parities=system.rhs.copy()) for scene in old.scenes]
    (frame,) = renumbered([replace(old, scenes=scenes)], names)
    for scene in frame.scenes:
        values = scene.nodes[: system.n] == styles.ASSIGNED[1]
        substitute_parities(scene, system, values.astype(np.uint8))
    clock = f"{charts[0].xlabel} {frame.time:,}" if charts else ""
    return replace(frame, clock=clock)


def _chart(old: Chart) -> Chart:
    """The limits stood beside the curves, in the order of `CURVES`."""
    limits = vars(old).get("limits")
    if limits is None:
        return replace(old, curves=[Curve(*curve) for curve in old.curves])
    pairs = zip(old.curves, CURVES, strict=True)
    curves = [Curve(curve[0], curve[1], limits.points(name)) for curve, name in pairs]
    return replace(old, curves=curves, limits_label=limits.label)
