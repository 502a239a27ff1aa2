"""A factor graph as matplotlib artists that change their styles in place."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import to_rgba_array
from matplotlib.patches import Rectangle
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, IdentityTransform
from scipy.spatial import KDTree

from xorsat_nx.arrays import NumberedGraph
from xorsat_nx.utils.types import Array

from ..layouts.forces import spacing
from ..scenes.scene import Scene, plain_scene
from ..style.fonts import PLAIN, outline, text_width
from ..style.palette import INK, WHITE, is_dark
from ..style.sizes import DASHES, LARGEST_SPACING, MARKER_SHARE, MAX_LABELLED, PARITY_CORNER
from ..style.styles import FORCES, NO_HALO, STYLES
from ..style.text import marker_labels

_SQUARE_SIDE, _BADGE, _BADGE_OFFSET = 0.86, 0.44, 0.39  # in marker diameters
_SMALLEST_MARKER, _SMALLEST_FONT, _SMALLEST_BADGE = 2.5, 3.8, 5.0  # points
_CLEAR_EDGES = 400  # more than these are veiled, so that the nodes still show
_WIDEST_INSIDE = 2.9  # font sizes; longer names go below their markers

_CIRCLE = Path.circle(radius=0.5)
_SQUARE = Path.unit_rectangle().transformed(Affine2D().translate(-0.5, -0.5))
_CORNER = Path(PARITY_CORNER * np.array([(0, 0), (1, 0), (0, 1), (0, 0)]) - 0.5, closed=True)
_TO_BADGE = Affine2D().scale(_BADGE).translate(_BADGE_OFFSET, _BADGE_OFFSET)
_FILLS, _STROKES, _INKS = (
    to_rgba_array([getattr(style, part) for style in STYLES]) for part in ("fill", "stroke", "ink")
)
_WEIGHTS = np.array([style.weight for style in STYLES])
_HAS_BADGE = np.array([bool(style.badge) for style in STYLES])


@cache
def _sign(badge: str) -> Path:
    return outline(badge, True).transformed(Affine2D().scale(0.8) + _TO_BADGE)


def room_of(points: Array) -> Array:
    """The same for all nodes, unless a few are so close that they would shrink the rest away."""
    if len(points) < 2:
        return np.full(len(points), LARGEST_SPACING)
    nearest = np.minimum(KDTree(points).query(points, 2)[0][:, 1], LARGEST_SPACING)
    least, usual = nearest.min(), np.median(nearest)
    room: Array = np.minimum(nearest, usual if usual > 1.5 * least else least)
    return room


class Canvas(Artist):
    """Paints nothing itself: it goes first and sizes the rest for the room that the axes have.

    `unit` is the distance, in data, that markers and notes are sized by; by default that
    between neighbouring nodes. `quick` paints the labels as outlines, for movies.
    """

    zorder = -1000

    def __init__(
        self,
        ax: Axes,
        factor_graph: NumberedGraph,
        points: Array,
        *,
        labels: bool | None = None,
        unit: float | None = None,
        quick: bool = False,
    ) -> None:
        super().__init__()
        self.set_in_layout(False)
        self.ax, self.factor_graph, self.points, self.unit = ax, factor_graph, points, unit
        self.scene = plain_scene(factor_graph)
        self._lines: dict[tuple[int, bool], LineCollection] = {}
        self._notes: list[tuple[Text, float]] = []
        self._parts: list[Artist] = []
        for earlier in [artist for artist in ax.artists if isinstance(artist, Canvas)]:
            for artist in (earlier, *earlier._parts):  # its title and legend are gone already
                artist.remove()
        if is_dark(ax.figure.get_facecolor()):
            card = Rectangle((0, 0), 1, 1, transform=ax.transAxes, color=WHITE, zorder=0)
            self._parts.append(ax.add_artist(card))

        labelled = factor_graph.size <= MAX_LABELLED if labels is None else labels
        names = marker_labels(factor_graph.nodes) if labelled else []
        self._label_width = max([2.0, *map(text_width, names)])
        self._inside = self._label_width <= _WIDEST_INSIDE
        # The first two are shares of a node's room; the label's drop is in font sizes.
        self._diameter, self._font, self._drop = (
            (MARKER_SHARE, min(0.42, 0.8 / self._label_width) * MARKER_SHARE, 0.0)
            if self._inside
            else (0.44, font := min(0.2, 0.92 / self._label_width), 0.25 / font + 0.62)
        )

        n, lowered = factor_graph.system.n, Affine2D().translate(0, -self._drop)
        self._halos = self._collection("halos", [_CIRCLE], points[:0], 1.5)
        self._variables = self._collection("variables", [_CIRCLE], points[:n], 2)
        self._clauses = self._collection("clauses", [_SQUARE], points[n:], 2)
        self._corners = self._collection("parities", [_CORNER], points[:0], 2.5)
        glyphs = [outline(name).transformed(lowered) for name in names] if quick else []
        self._glyphs = self._collection("labels", glyphs, points[: len(glyphs)], 3)
        self._badges = self._collection("badges", [_CIRCLE.transformed(_TO_BADGE)], points[:0], 4)
        self._signs = self._collection("signs", [], points[:0], 5)
        self._badges.set_facecolor(WHITE)
        self._signs.set_facecolor(INK)
        self._labels = [] if quick else list(map(self._add_label, points, names))
        ax.add_artist(self)

    def _collection(self, name: str, paths: list[Path], at: Array, zorder: float) -> PathCollection:
        collection = PathCollection(
            paths, [1], offsets=at, offset_transform=self.ax.transData, linewidths=0, zorder=zorder
        )
        collection.set(transform=IdentityTransform(), label=f"_{name}", in_layout=False, snap=False)
        self._parts.append(self.ax.add_collection(collection, autolim=False))
        return collection

    def _add_label(self, at: Array, name: str) -> tuple[Text, Affine2D]:
        shift = Affine2D()
        text = self._text(at, name, transform=self.ax.transData + shift, va="center_baseline")
        if not self._inside:
            text.set_bbox({"boxstyle": "square,pad=0", "fc": WHITE, "lw": 0, "alpha": 0.8})
        return text, shift

    def _text(self, at: Any, content: str, **style: Any) -> Text:
        style = {"ha": "center", "va": "center", "color": INK, "zorder": 3, **PLAIN, **style}
        text = self.ax.text(at[0], at[1], content, clip_on=True, in_layout=False, **style)
        self._parts.append(text)
        return text

    def note(self, at: Any, content: str, size: float, **style: Any) -> None:
        """Add a text whose font size is given in units."""
        self._notes.append((self._text(at, content, **style), size))

    def show(self, scene: Scene) -> None:
        self.scene = scene
        n = self.factor_graph.system.n
        for markers, part in ((self._variables, scene.nodes[:n]), (self._clauses, scene.nodes[n:])):
            markers.set(facecolor=_FILLS[part], edgecolor=_STROKES[part])
        haloed, badged = scene.halos != NO_HALO, _HAS_BADGE[scene.nodes]
        halos = scene.halos[haloed]
        self._halos.set(offsets=self.points[haloed], facecolor=_FILLS[halos])
        self._halos.set_edgecolor(_STROKES[halos].tolist())
        self._badges.set(offsets=self.points[badged], edgecolor=_STROKES[scene.nodes[badged]])
        self._signs.set_offsets(self.points[badged])
        self._signs.set_paths([_sign(STYLES[i].badge) for i in scene.nodes[badged]])
        inks, odd = _INKS[scene.nodes], n + np.flatnonzero(scene.parities)
        self._corners.set(offsets=self.points[odd], facecolor=_STROKES[scene.nodes[odd]])
        if not self._inside:  # white lettering needs its marker behind it
            inks[(inks == 1).all(axis=1)] = to_rgba_array(INK)
        self._glyphs.set_facecolor(inks.tolist())
        for (label, _), ink in zip(self._labels, inks, strict=False):
            label.set_color(tuple(ink))
        self._show_edges(scene.halves)

    def _show_edges(self, halves: Array) -> None:
        ends = self.points[self.factor_graph.edges]
        negated = self.factor_graph.system.signs() == 1
        whole = halves[:, 0] == halves[:, 1]
        middles = ends[~whole].mean(axis=1)
        pieces = [ends[whole], *(np.stack([middles, ends[~whole, i]], axis=1) for i in (0, 1))]
        segments = np.concatenate(pieces)
        edge_styles = np.concatenate([halves[whole, 0], *halves[~whole].T])
        dashed = np.concatenate([negated[whole], negated[~whole], negated[~whole]])
        for key in sorted({*zip(edge_styles.tolist(), dashed.tolist(), strict=True), *self._lines}):
            style, is_dashed = key
            if key not in self._lines:
                self._lines[key] = lines = LineCollection(
                    [], colors=STYLES[style].stroke, zorder=1 + style / 1000, label="_edges"
                )
                lines.set(in_layout=False, snap=False)
                self._parts.append(self.ax.add_collection(lines, autolim=False))
            self._lines[key].set_segments(
                list(segments[(edge_styles == style) & (dashed == is_dashed)])
            )

    def _room(self) -> Array:
        """For each node, the distance to its neighbours that it is sized for, in points."""
        to_points, size = 72 / self.ax.figure.dpi, self.factor_graph.size
        if self.unit is not None:
            unit = spacing(self.ax.transData.transform([(0, 0), (self.unit, 0)]))
            return np.full(size, unit * to_points)
        return room_of(self.ax.transData.transform(self.points) * to_points)

    def resize(self) -> None:
        room, n, scene = self._room(), self.factor_graph.system.n, self.scene
        if not room.size:
            return
        diameter, font = np.maximum(self._diameter * room, _SMALLEST_MARKER), self._font * room
        # Lines thin with the markers, but only as far as their number calls for.
        sparse_enough = min(0.75, 18 / np.sqrt(len(scene.halves) + 1))
        line = min(1.3, max(0.17 + diameter.max() / 28, sparse_enough))
        border = np.minimum(line, diameter / 14)

        outlines = border * _WEIGHTS[scene.nodes]
        self._variables.set(sizes=diameter[:n] ** 2, linewidth=outlines[:n])
        self._clauses.set(sizes=(_SQUARE_SIDE * diameter[n:]) ** 2, linewidth=outlines[n:])
        self._corners.set_sizes(self._clauses.get_sizes()[scene.parities == 1])
        haloed, badged = scene.halos != NO_HALO, _HAS_BADGE[scene.nodes]
        halos = np.maximum(1.5 * diameter[haloed], 9)
        self._halos.set(sizes=halos**2, linewidth=line * _WEIGHTS[scene.halos[haloed]])
        veil = float(np.clip(np.sqrt(_CLEAR_EDGES / max(len(scene.halves), 1)), 0.2, 1))
        for (style, is_dashed), lines in self._lines.items():
            weight = STYLES[style].weight
            lines.set_alpha(1 if style >= FORCES else veil)
            dashes = tuple(length * 1.3 / weight**0.7 for length in DASHES)
            lines.set(linewidth=line * weight, linestyle=[(0, dashes)] if is_dashed else "solid")

        legible = bool(_BADGE * diameter.max() >= _SMALLEST_BADGE)
        self._badges.set(sizes=diameter[badged] ** 2, linewidth=border[badged], visible=legible)
        self._signs.set(sizes=diameter[badged] ** 2, visible=legible)
        self._glyphs.set(sizes=font**2, visible=bool(font.max() >= _SMALLEST_FONT))
        for (label, shift), size in zip(self._labels, font.tolist(), strict=False):
            label.set(fontsize=max(size, 1), visible=size >= _SMALLEST_FONT)
            shift.clear().translate(0, -self._drop * size * self.ax.figure.dpi / 72)
        for text, share in self._notes:
            text.set_fontsize(max(share * room[0], 1))

    def draw(self, renderer: RendererBase) -> None:
        self.resize()

    def layers(self) -> Iterator[Artist]:
        """What a movie repaints, from the bottom up."""
        yield from (self._lines[key] for key in sorted(self._lines))
        yield from (self._halos, self._variables, self._clauses, self._corners, self._glyphs)
        yield from (self._badges, self._signs)
