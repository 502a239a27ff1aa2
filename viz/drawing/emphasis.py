"""What a still picture of many nodes plays down, so that the rest can be seen."""

from dataclasses import replace

import numpy as np

from xorsat_nx.arrays import NumberedGraph
from xorsat_nx.utils.types import Mask

from ..scenes.scene import Scene
from ..style.palette import GREY, SLATE, tint
from ..style.sizes import MAX_LABELLED
from ..style.styles import CERTIFICATE, NO_HALO, Style

_MOST_ISOLATED = 12  # that are drawn one by one


def highlighted(scene: Scene) -> Mask:
    """The nodes that have a heavy outline or a halo, but of a certificate only its clauses."""
    if CERTIFICATE in scene.nodes:  # most variables would be fixed, and would drown it
        return np.asarray(scene.nodes == CERTIFICATE)
    weights = np.array([style.weight for style in scene.table])
    return np.asarray((weights[scene.nodes] > 1) | (scene.halos != NO_HALO))


def with_pale_dots(scene: Scene) -> tuple[Scene, Mask | None]:
    """If a large scene highlights some nodes, make the others pale, and give them as the dots."""
    dots = ~highlighted(scene)
    if len(dots) <= MAX_LABELLED or dots.all():
        return scene, None
    table = scene.table
    is_plain = np.array([style.weight <= 1 for style in table])
    # The pale twin of each style follows all the styles.
    paled = replace(
        scene,
        nodes=scene.nodes + len(table) * dots,
        halos=np.where(dots, NO_HALO, scene.halos),
        halves=scene.halves + len(table) * is_plain[scene.halves],
        own_styles=(*scene.own_styles, *map(_pale, table)),
    )
    return paled, dots


def _pale(style: Style) -> Style:
    stroke = tint(style.stroke, 0.5) if style.stroke in (SLATE, GREY) else style.stroke
    fill = stroke if style.kind == "variable" else style.fill  # a square must show its corner
    return style._replace(stroke=stroke, weight=min(style.weight, 1), fill=fill, badge="")


def many_isolated(factor_graph: NumberedGraph, scene: Scene) -> list[int]:
    """The isolated variables, if there are so many in the same state that one can stand for all."""
    isolated = np.setdiff1d(np.arange(scene.n), factor_graph.edges)
    looks = set(zip(scene.nodes[isolated], scene.halos[isolated], strict=True))
    return isolated.tolist() if len(isolated) > _MOST_ISOLATED and len(looks) == 1 else []
