"""Opening the movies that earlier releases pickled. Their scenes number the styles differently."""

from dataclasses import replace
from typing import Any

import numpy as np

from xorsat_nx.arrays import NumberedGraph, System

from ..scenes.scene import Scene, substitute_parities
from ..style import styles as s
from .frames import Chart, Frame, MovieContent

# The pickles of f5ad217 look up its classes in this module, by the names that they had then.
Script = MovieContent
Skeleton = NumberedGraph

# Each release's table of styles in today's numbers. No movie had the styles marked as unused.
_UNUSED = s.VARIABLE
_VARIABLES = [
    s.VARIABLE, s.UNASSIGNED, *s.ASSIGNED, s.BP_HALF, *s.BP_CERTAIN, *s.WP_MARKS.values(),
    *[_UNUSED] * 8, s.CORE_VARIABLE, s.TOXIC_VARIABLE,
]  # fmt: skip
_CLAUSES = [
    s.PEELED_VARIABLE, *[_UNUSED] * 3, s.CLAUSE, s.PAIR, s.UNIT, s.CORE_CLAUSE, s.TOXIC_CLAUSE,
    _UNUSED, s.CHAIN_CLAUSE,
]  # fmt: skip
_HALOS = [s.VIOLATED, s.PEELED_CLAUSE, s.SATISFIED, s.JUST_SET, s.JUST_CHANGED, s.BEING_PEELED]
_EDGES = [
    s.DIFFERS, _UNUSED, s.FATAL, s.GONE, s.FAINT, s.EDGE, s.BP_SILENT, *s.BP_MESSAGES,
    *s.WP_MESSAGES.values(), s.CORE_EDGE, s.FORCES, s.TOXIC_EDGE,
]  # fmt: skip
_F5AD217 = [*_VARIABLES, *_CLAUSES, *_HALOS, *_EDGES]
_6A47E93 = [*_VARIABLES, *[_UNUSED] * 3, *_CLAUSES, *[_UNUSED] * 2, *_HALOS, _UNUSED, *_EDGES]
_9652516 = [*_VARIABLES, *[_UNUSED] * 3, *s.ASSIGNED, *_CLAUSES, _UNUSED, *_HALOS, _UNUSED, *_EDGES]


def upgraded(old: dict[str, Any]) -> MovieContent:
    """Today's content of a movie, from the attributes of an earlier release's."""
    if "skeleton" in old:
        table = _F5AD217
        graph = old["skeleton"]
        charts = [old["chart"]] * len(old["titles"]) if old["chart"] else []
    else:
        table = _9652516 if "style" in old else _6A47E93
        graph = old["factor_graph"]
        charts = old["charts"]
    frames = [_frame(frame, table, graph.system, charts) for frame in old["frames"]]
    options = {name: old[name] for name in ("legend", "style") if name in old}
    return MovieContent(graph, old["points"], old["titles"], frames, charts, **options)


def _frame(old: Frame, table: list[int], system: System, charts: list[Chart]) -> Frame:
    clock = f"{charts[0].xlabel} {old.time:,}" if charts else ""
    return replace(old, scenes=[_scene(scene, table, system) for scene in old.scenes], clock=clock)


def _scene(old: Scene, table: list[int], system: System) -> Scene:
    own = len(s.STYLES) + np.arange(len(old.own_styles))
    numbers = np.array([*table, *own, s.NO_HALO])  # NO_HALO is -1, and so stays as it is
    scene = replace(
        old,
        nodes=numbers[old.nodes],
        halos=numbers[old.halos],
        halves=numbers[old.halves],
        parities=system.rhs.copy(),
    )
    # The corners had another meaning, or none, so they are worked out again.
    substitute_parities(scene, system, (scene.nodes[: system.n] == s.ASSIGNED[1]).astype(np.uint8))
    return scene
