"""The artists of a factor graph, which stay in place and show one scene at a time."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgba, to_rgba_array
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform

from xorsat_nx.utils.types import Floats, Indices

from ..scenes.scene import Scene
from ..style.fonts import outline
from ..style.palette import INK, WHITE, as_hex, is_dark
from ..style.shapes import CIRCLE, CORNER, LARGE_CORNER, SQUARE, moved
from ..style.styles import NO_HALO, Style
from ..style.theme import theme_of
from .edges import EdgeLines
from .markers import BADGE
from .placement import Placement


class Canvas:
    """Markers, halos, corners, badges and edges. `table` has the styles that its scenes use."""

    def __init__(self, ax: Axes, placement: Placement, table: Sequence[Style]) -> None:
        self.ax = ax
        self.placement = placement
        self.theme = theme_of(ax.figure)
        self._fills, self._strokes, self._inks, self._corner_colors = (
            to_rgba_array([self.theme(getattr(style, part)) for style in table])
            for part in ("fill", "stroke", "ink", "corner")
        )
        self._weights = np.array([style.weight for style in table])
        self._sign_texts = np.array([style.badge for style in table])
        self.edges = EdgeLines(ax, placement, self._strokes, self._weights)
        self.layers: list[Artist] = [self.edges.lines]
        self._halos = self.add_layer("halos", 0.9)
        self._variables = self.add_layer("variables", 2)
        self._clauses = self.add_layer("clauses", 2)
        self._corners = self.add_layer("parities", 2.5)
        self._badges = self.add_layer("badges", 4)
        self._signs = self.add_layer("signs", 5)

    def add_layer(self, name: str, zorder: float) -> PathCollection:
        """An empty collection of shapes that are sized in points."""
        layer = PathCollection([], offset_transform=self.ax.transData, linewidths=0, zorder=zorder)
        layer.set(transform=IdentityTransform(), label=f"_{name}", in_layout=False, snap=False)
        self.layers.append(self.ax.add_collection(layer, autolim=False))
        return layer

    def put(self, layer: PathCollection, nodes: Indices, shapes: list[Path], sizes: Floats) -> None:
        """Give a layer one shape for all these nodes or one for each. `sizes` has all nodes."""
        layer.set_paths(shapes)
        layer.set(offsets=self.placement.points[nodes], sizes=sizes[nodes] ** 2)
        layer.set_visible(len(nodes) > 0)

    def show(self, scene: Scene) -> tuple[Floats, Floats]:
        """Paint a scene. Give each node's colour for a label inside its marker, and beside it."""
        markers = self.placement.markers
        ground = to_rgba(self.theme.ground)
        fills = self._fills[scene.nodes]
        strokes = self._strokes[scene.nodes]
        inks = self._inks[scene.nodes]
        corners = self._corner_colors[scene.nodes]
        beside = np.where((inks == ground).all(axis=1)[:, None], to_rgba(self.theme(INK)), inks)
        if scene.node_colors is not None:
            own = ~np.isnan(scene.node_colors[:, 0])
            fills[own] = scene.node_colors[own]
            seen = ground + fills[own, 3:] * (fills[own] - ground)
            inks[own] = to_rgba_array([WHITE if is_dark(as_hex(fill)) else INK for fill in seen])
            corners[own] = 0.7 * inks[own] + 0.3 * fills[own]  # white would look like a gap
        halo_fills = self._fills[scene.halos]
        halo_strokes = self._strokes[scene.halos]

        outlines = markers.borders * self._weights[scene.nodes]
        variables, clauses = np.split(np.arange(len(fills)), [scene.n])
        for layer, nodes, shape in (
            (self._variables, variables, CIRCLE),
            (self._clauses, clauses, SQUARE),
        ):
            self.put(layer, nodes, [shape], markers.widths)
            layer.set(facecolor=fills[nodes], edgecolor=strokes[nodes], linewidth=outlines[nodes])

        odd = clauses[scene.parities == 1]
        shapes = [CORNER if lettered else LARGE_CORNER for lettered in markers.lettered[odd]]
        self.put(self._corners, odd, shapes, markers.widths)
        self._corners.set(facecolor=corners[odd])

        haloed = np.flatnonzero(scene.halos != NO_HALO)
        rims = markers.borders[haloed] * self._weights[scene.halos[haloed]]
        self.put(self._halos, haloed, [CIRCLE], markers.halos)
        self._halos.set(facecolor=halo_fills[haloed], edgecolor=halo_strokes[haloed], lw=rims)

        self._show_badges(self._sign_texts[scene.nodes], strokes, inks, beside)
        self.edges.show(scene)
        return inks, beside

    def _show_badges(self, texts: Indices, strokes: Floats, inks: Floats, beside: Floats) -> None:
        """A badge sits on the rim of a marker that holds a label, and else its sign goes inside."""
        markers = self.placement.markers
        shifts = self.placement.badge_shifts
        fonts = markers.badge_fonts
        widths = BADGE * markers.badge_fonts
        nodes = np.flatnonzero((texts != "") & (fonts > 0))
        signs = {text: outline(text, bold=True) for text in set(texts[nodes].tolist())}
        self.put(
            self._signs, nodes, [moved(signs[texts[i]], shifts[i] / fonts[i]) for i in nodes], fonts
        )
        self._signs.set(facecolor=np.where(shifts[:, None] != 0, beside, inks)[nodes])

        nodes = nodes[shifts[nodes] != 0]
        self.put(self._badges, nodes, [moved(CIRCLE, shifts[i] / widths[i]) for i in nodes], widths)
        self._badges.set(
            facecolor=self.theme.ground, edgecolor=strokes[nodes], linewidth=markers.borders[nodes]
        )
