"""The graph of a movie with its labels. Every node that a caption names has one."""

import re
from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba

from xorsat_nx.utils.wording import plain_name

from ..drawing.canvas import Canvas
from ..drawing.labels import Labels, Page, Spot
from ..drawing.options import names_of
from ..drawing.placement import placement_in, to_points
from ..scenes.scene import Scene
from ..style.fonts import font_size, outline, text_width
from ..style.palette import INK
from ..style.shapes import moved
from ..style.sizes import MAX_LABELLED
from ..style.styles import PICKED
from .frames import MovieContent

_MAY_COVER_NODES = 3  # an importance, as in `Labels`
_LINE = 1.15  # the height of a label, in font sizes
_BACKING = 2.6  # points; a line of this width in the background's colour surrounds a label


class LabelledCanvas(Canvas):
    """A canvas whose labels are outlines, which are painted many times faster than texts."""

    def __init__(self, ax: Axes, content: MovieContent) -> None:
        graph = content.factor_graph
        self._texts = names_of(graph, range(graph.size))
        always = self._texts if graph.size <= MAX_LABELLED else {}
        labels = Labels(always, np.zeros(graph.size, int))
        placement = placement_in(ax, content.points, graph.edges, content.scenes, labels)
        super().__init__(ax, placement, content.scenes[0].table)
        self._unlabelled = {
            node: plain_name(name)
            for node, name in enumerate(graph.nodes)
            if node not in placement.spots
        }
        self._glyphs = self.add_layer("labels", 6)
        self._backings = self.add_layer("backings", 5.9)
        self._backings.set(color=self.theme.ground, linewidth=_BACKING, joinstyle="round")
        self._put_labels(placement.spots)

        width = PICKED.weight * placement.markers.line
        self._band = LineCollection([], label="_picked", zorder=0.8, linewidth=width)
        self._band.set(color=self.theme(PICKED.stroke), capstyle="round")
        self.layers.append(ax.add_collection(self._band, autolim=False))

    def show_with_labels(self, scene: Scene, caption: str) -> None:
        """Paint a scene with its labels, and with one for each further node in the caption."""
        inside, beside = self.show(scene)
        if self._unlabelled:
            named = self._spots_for(caption)
            beside[list(named)] = to_rgba(self.theme(INK))
            self._put_labels(self.placement.spots | named)
        nodes = self.labelled
        self._glyphs.set(facecolor=np.where(self._is_beside[:, None], beside[nodes], inside[nodes]))
        self._band.set_segments([self.edges.half(edge, side) for edge, side in scene.picked])

    def _spots_for(self, caption: str) -> dict[int, Spot]:
        """Places beside the nodes that a caption names, and that have no label of their own."""
        placement = self.placement
        points = to_points(self.ax).transform(placement.points)
        bounds = np.array(self.ax.bbox.extents) * 72 / self.ax.figure.dpi
        page = Page(points, placement.markers.halos / 2, placement.routes, bounds)
        size = font_size()
        spots = {}
        for node, name in self._unlabelled.items():
            if name in caption and re.search(rf"(?<!\w){re.escape(name)}(?!\w)", caption):
                half = size * complex(text_width(self._texts[node]), _LINE) / 2
                shift = page.claim(node, half, _MAY_COVER_NODES)
                if shift is not None:
                    spots[node] = Spot(size, shift)
        return spots

    def _put_labels(self, spots: Mapping[int, Spot]) -> None:
        self.labelled = np.array(list(spots), int)
        self._is_beside = np.array([spot.shift != 0 for spot in spots.values()], bool)
        sizes = np.zeros(len(self._texts))
        sizes[self.labelled] = [spot.size for spot in spots.values()]
        shapes = {
            node: moved(outline(self._texts[node], angle=angle), shift / size)
            for node, (size, shift, angle) in spots.items()
        }
        beside = self.labelled[self._is_beside]
        for layer, nodes in ((self._glyphs, self.labelled), (self._backings, beside)):
            self.put(layer, nodes, [shapes[node] for node in nodes], sizes)
