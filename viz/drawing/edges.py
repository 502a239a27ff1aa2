"""The edges of a drawing as one collection of lines, each half in the style of its own message."""

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.transforms import Transform

from xorsat_nx.utils.types import Floats

from ..layouts.geometry import as_complex, as_pairs
from ..scenes.scene import Scene
from ..style.sizes import DASHES
from .placement import Placement, to_points

_UNDER_NODES = 1.0  # a z-order; that of the markers is 2
_OVER_NODES = 2.6
_CLEAR_EDGES = 400  # more long edges than these are translucent, so that the nodes still show
_CLEAR_INK = 500  # the sum of weight^1.5 over the heavy edges, beyond which they get thinner
_FAINTEST = 0.12  # the least share of its opacity or emphasis that an edge keeps
_THINNEST_DASHED = 0.6  # points; the dashes of thinner lines do not get shorter
_WHOLE = 2  # the index of a whole edge; its two halves are 0 and 1


class EdgeLines:
    """The collection labelled ``_edges``. `colors` and `weights` are those of each style.

    If some edge cannot avoid a foreign node, all edges are painted over the markers and stop at the
    rims of their own. A line that runs across a marker then plainly does not end there.
    """

    def __init__(self, ax: Axes, placement: Placement, colors: Floats, weights: Floats) -> None:
        self._placement = placement
        self._colors = colors
        self._weights = weights
        over_nodes = bool(placement.routes.blocked.any())
        self.lines = LineCollection([], label="_edges", capstyle="butt", joinstyle="round")
        self.lines.set(
            in_layout=False, snap=False, zorder=_OVER_NODES if over_nodes else _UNDER_NODES
        )
        ax.add_collection(self.lines, autolim=False)

        self._parts = _parts(placement, over_nodes, to_points(ax).inverted())
        ends = as_complex(to_points(ax).transform(placement.points))[placement.edges]
        # The total length, counted in long edges, which span four usual distances between nodes.
        long_edges = abs(ends[:, 0] - ends[:, 1]).sum() / max(4 * placement.room, 1e-9)
        self._opacity = _fading(min(len(ends), long_edges), _CLEAR_EDGES)

    def half(self, edge: int, side: int) -> Floats:
        """The points of the half of an edge at its variable (0) or at its clause (1)."""
        return np.asarray(self._parts[edge][side])

    def show(self, scene: Scene) -> None:
        """Colour the edges. One whose halves look alike is one line."""
        colors = self._colors[scene.halves]
        weights = self._weights[scene.halves]
        if scene.half_colors is not None:
            colors = np.where(np.isnan(scene.half_colors), colors, scene.half_colors)
        emphasis = _fading((weights[weights > 1] ** 1.5).sum() / 2, _CLEAR_INK)
        colors[..., 3] *= np.where(weights > 1, max(self._opacity, emphasis), self._opacity)
        widths = self._placement.markers.line * np.minimum(weights, 1 + (weights - 1) * emphasis)

        alike = (widths[:, 0] == widths[:, 1]) & (colors[:, 0] == colors[:, 1]).all(axis=1)
        edges, parts = np.nonzero(np.column_stack([~alike, ~alike, alike]))
        heavy_last = np.argsort(widths[edges, parts % _WHOLE], kind="stable")
        edges = edges[heavy_last]
        parts = parts[heavy_last]
        widths = widths[edges, parts % _WHOLE]
        self.lines.set_segments(
            [self._parts[e][part] for e, part in zip(edges, parts, strict=True)]
        )
        self.lines.set(color=colors[edges, parts % _WHOLE], linewidth=widths)
        if scene.dashed is not None and len(edges):
            # A heavy line gets dashes of the same length as a plain one.
            scales = widths if matplotlib.rcParams["lines.scale_dashes"] else np.ones(len(edges))
            dashes = np.outer(max(self._placement.markers.line, _THINNEST_DASHED) / scales, DASHES)
            pairs = zip(dashes.tolist(), scene.dashed[edges], strict=True)
            self.lines.set(linestyle=[(0, own if dashed else None) for own, dashed in pairs])


def _fading(amount: float, clear: float) -> float:
    """A factor that is 1 up to the amount `clear`, and falls slowly beyond it."""
    return float(np.clip(np.sqrt(clear / max(amount, 1)), _FAINTEST, 1))


def _parts(placement: Placement, trimmed: bool, to_data: Transform) -> list[list[Floats] | Floats]:
    """Each edge from its middle to its variable, from there to its clause, and as a whole."""
    lines = placement.routes.lines
    radii = placement.outer_widths[placement.edges] / 2
    ends = as_complex(np.array([(line[0], line[-1]) for line in lines]).reshape(-1, 2, 2))
    towards = ends[:, ::-1].copy()
    bends = {}
    for edge in np.flatnonzero(placement.routes.bent).tolist():
        line = as_complex(lines[edge])
        between = line[(abs(line[:, None] - ends[edge]) > radii[edge]).all(axis=1)]
        if between.size:
            bends[edge] = to_data.transform(as_pairs(between))
            towards[edge] = between[[0, -1]]

    ways = np.exp(1j * np.angle(towards - ends))
    radii[:, 1] /= np.abs(as_pairs(ways[:, 1])).max(axis=1)  # the rim of a square is further out
    rims = ends + ways * np.minimum(radii, abs(ends - ends[:, ::-1]) / 2)
    places = np.column_stack([rims if trimmed else ends, rims.mean(axis=1)])
    points = to_data.transform(as_pairs(places.ravel())).reshape(-1, 3, 2)
    parts = list(points[:, [[2, 0], [2, 1], [0, 1]]])
    for edge, bend in bends.items():
        whole = np.vstack([points[edge, 0], bend, points[edge, 1]])
        middle = len(whole) // 2
        parts[edge] = [whole[middle::-1], whole[middle:], whole]
    return parts
