"""Where the labels of nodes go, and how large they are. None is smaller than 6 points."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from xorsat_nx.utils.types import Floats, Indices

from ..layouts.geometry import as_complex
from ..layouts.routes import MAX_ROUTED, Routes
from ..style.fonts import font_size, text_width
from ..style.sizes import LABEL_SHARE, SMALL_TEXT, SMALLEST_TEXT
from .badges import ink_of
from .markers import LABEL_ROOM, WIDEST_INSIDE

_LINE_HEIGHT = 1.12  # font sizes
# The largest labels, as multiples of the style's font size.
_LARGEST_INSIDE = 1.4
_LARGEST_IN_ROWS = 0.75
_TWO_LETTERS = 1.4  # the width of a short name, in font sizes
_LONG_NAME = 7  # font sizes
_GAP = 0.8  # points, between a marker and its label
# In the order of preference: below, above, to the sides, and then in between.
_DIRECTIONS = np.exp(
    1j * np.radians([-90, 90, 0, 180, -45, 45, -135, 135, -68, 68, -112, 112, -22, 22, -158, 158])
)


class Spot(NamedTuple):
    """A label's font size, and the offset from its node to its middle. Both are in points."""

    size: float
    shift: complex
    angle: float = 0  # degrees


def in_two_rows(points: Floats) -> bool:
    """Whether the nodes lie on two horizontal lines, as in a Tanner graph."""
    return len(points) > 2 and len(np.unique(points[:, 1])) == 2


@dataclass(frozen=True, eq=False)
class Labels:
    """The texts by node, and how hard to try for those that do not fit into their markers."""

    texts: Mapping[int, str]
    # A label may cover edges if its node's importance is at least 1. From 2 on it needs less
    # distance from other nodes, and from 3 on it may cover them.
    importance: Indices
    placed: dict[int, Spot] | None = None  # the spots that a diagram has chosen itself

    @cached_property
    def widths(self) -> dict[int, float]:
        """The width of each text, in font sizes."""
        return {node: text_width(text) for node, text in self.texts.items()}

    @cached_property
    def usual_width(self) -> float | None:
        """The width that markers are sized for. A few long names do not count."""
        widths = np.array(list(self.widths.values()))
        if not widths.size:
            return None
        short = widths[widths <= WIDEST_INSIDE]
        if 2 * len(short) < len(widths):
            return float(np.median(widths))
        # Names of the same length differ a little in width, and are treated alike.
        alike = short[short <= 1.1 * np.percentile(short, 80, method="higher")]
        return max(_TWO_LETTERS, float(alike.max()))

    @cached_property
    def are_long(self) -> bool:
        """Whether many nodes have a name that is too long for any marker."""
        long = sum(width > WIDEST_INSIDE for width in self.widths.values())
        return 4 * long > len(self.importance)

    def inside(self, diameters: Floats) -> dict[int, Spot]:
        """The labels that fit into their markers. If the usual label does not, none goes there."""
        usual = self.usual_width
        spots = {}
        if usual is None or usual > WIDEST_INSIDE:
            return {}
        largest = _LARGEST_INSIDE * font_size()
        roomy = max(usual, 1.03 * text_width("x00"))  # so that a short name is not set larger
        for node, width in self.widths.items():
            preferred = min(largest, LABEL_SHARE * diameters[node] / roomy)
            fitting = LABEL_ROOM * diameters[node] / max(width, usual)
            size = min(max(preferred, SMALLEST_TEXT), fitting)
            # A label that is much smaller than the others goes beside its marker instead.
            if size >= max(SMALLEST_TEXT, 0.7 * preferred):
                spots[node] = Spot(float(size), 0j)
        return spots

    def beside(self, inside: Mapping[int, Spot], page: "Page", room: float) -> dict[int, Spot]:
        """The other labels, each next to its marker, as far as the page has a clear spot for it."""
        nodes = [node for node in self.texts if node not in inside]
        if not nodes:
            return {}
        spots = {} if inside else page.along_rows(self.widths, max(map(self._height, nodes)))
        if spots:
            return spots
        usual = self.usual_width or 1
        # It is a fifth as high as the nodes are apart, and hardly wider than that distance.
        size = min(0.2 * room, 1.1 * room / usual, font_size())
        if inside:
            size = min(font_size(), max(spot.size for spot in inside.values()))
        if self.are_long:
            size = min(1.1 * room / _LONG_NAME, 0.85 * font_size())
        crowded = size < SMALLEST_TEXT and not inside and usual <= WIDEST_INSIDE
        if crowded and self.importance[nodes].max() > 0:
            nodes = [node for node in nodes if self.importance[node] > 0]
        spots = {}

        def place(node: int, importance: int) -> None:
            best = max(size, SMALL_TEXT if self.importance[node] == 3 else SMALLEST_TEXT)
            for font in dict.fromkeys((best, SMALLEST_TEXT)):
                half = font * complex(self.widths[node], self._height(node)) / 2
                shift = page.claim(node, half, importance)
                if shift is not None:
                    spots[node] = Spot(font, shift)
                    return

        for node in sorted(nodes, key=lambda node: -self.importance[node]):
            place(node, max(int(not crowded), self.importance[node]))
        left_out = [node for node in nodes if node not in spots]
        if 8 * len(left_out) <= len(self.texts) and len(nodes) + len(inside) == len(self.texts):
            for node in left_out:  # the only nodes without a label would look special
                place(node, 3)
        # Labels on a few nodes that merely have room would seem to single them out.
        arbitrary = crowded and not self.importance[nodes].any() and 2 * len(spots) < len(nodes)
        return {} if arbitrary else spots

    def _height(self, node: int) -> float:
        return _LINE_HEIGHT * (self.texts[node].count("\n") + 1)


class Page:
    """What is painted where, in points, so that a label can find a clear spot."""

    def __init__(self, points: Floats, radii: Floats, routes: Routes, bounds: Floats) -> None:
        """`bounds` is a rectangle: left, bottom, right and top."""
        self._points = points
        self._radii = radii
        self._routes = routes
        self._bounds = bounds
        self._taken = np.empty((0, 4))

    @cached_property
    def _nodes(self) -> KDTree:
        return KDTree(self._points)

    @cached_property
    def _ink(self) -> KDTree:
        """Points along the edges. In a large drawing edges are everywhere, and are not avoided."""
        lines = self._routes.lines if len(self._points) <= MAX_ROUTED else []
        return ink_of(lines)[0]

    def along_rows(self, widths: Mapping[int, float], height: float) -> dict[int, Spot]:
        """Labels above and below a drawing of two rows, level or else turned, if they all fit."""
        if not in_two_rows(self._points):
            return {}
        spots = {}
        _, bottom, _, top = self._bounds
        low, high = np.unique(self._points[:, 1])
        for y, way, free in ((low, -1j, low - bottom), (high, 1j, top - high)):
            row = [node for node in widths if self._points[node, 1] == y]
            if not row:
                continue
            pitch = np.diff(np.sort(self._points[row, 0])).min(initial=np.inf)
            start = self._radii[row].max() + 2 * _GAP
            widest = max(widths[node] for node in row)
            # The largest fonts that leave a gap between level labels, and between turned ones.
            level = min(pitch / (widest + 0.3), (free - start) / height)
            turned = min(pitch / (0.94 * height), (free - start) / widest)
            angle = 0 if level >= SMALLEST_TEXT else 90
            size = float(min(turned if angle else level, _LARGEST_IN_ROWS * font_size()))
            if size < SMALLEST_TEXT:
                return {}
            for node in row:
                length = size * (widths[node] if angle else height)
                spots[node] = Spot(size, complex(way * (start + length / 2)), angle)
        return spots

    def claim(self, node: int, half: complex, importance: int) -> complex | None:
        """Take the best spot next to a node for a box that reaches `half` from its middle."""
        centre = complex(*self._points[node])
        radius = self._radii[node]
        # The box touches the disc around the node with a side or with a corner.
        sideways = np.clip(2 * _DIRECTIONS.real, -1, 1), np.clip(2 * _DIRECTIONS.imag, -1, 1)
        shifts = (radius + _GAP) * _DIRECTIONS + half.real * sideways[0]
        shifts = shifts + 1j * half.imag * sideways[1]
        low, high = centre + shifts - half, centre + shifts + half
        boxes = np.column_stack([low.real, low.imag, high.real, high.imag])
        allowed = (boxes[:, :2] >= self._bounds[:2]).all(axis=1)
        allowed &= (boxes[:, 2:] <= self._bounds[2:]).all(axis=1)
        allowed &= _distances(boxes, self._taken).all(axis=1)

        within = radius + 2 * abs(half) + self._radii.max() + 4 * _GAP
        near = np.array(self._nodes.query_ball_point(self._points[node], within), int)
        near = near[near != node]
        to_own, to_others = (_distances(boxes, self._points[each]) for each in ([node], near))
        own_gaps = to_own - radius
        gaps = to_others - self._radii[near]
        # A label that is as near to another node as to its own could be read as that node's.
        nearer = gaps < own_gaps
        if importance < 2:
            nearer = (gaps < own_gaps + 1.5 * _GAP) | (to_others < to_own + _GAP)
        confusing = nearer.sum(axis=1)
        ink = self._ink.data[self._ink.query_ball_point(self._points[node], within)]
        hidden = (_distances(boxes, ink) == 0).sum(axis=1)
        if importance < 3:
            allowed &= confusing == 0
        if importance < 1:
            allowed &= hidden == 0
        if not allowed.any():
            return None
        # Weights chosen by eye: above all no confusion, then few hidden edges and few nodes
        # within 4 points, and last a near spot in a preferred direction.
        crowding = np.maximum(4 - gaps, 0).sum(axis=1)
        cost = 30 * confusing + hidden + crowding + 0.3 * abs(shifts) + 0.15 * np.arange(len(boxes))
        best = int(np.where(allowed, cost, np.inf).argmin())
        self._taken = np.vstack([self._taken, boxes[best] + [-1, -0.3, 1, 0.3]])
        return complex(shifts[best])


def _distances(boxes: Floats, others: Floats) -> Floats:
    """From each box to each of the others, which are boxes too or else points."""
    outside = np.maximum(boxes[:, None, :2] - others[:, -2:], others[:, :2] - boxes[:, None, 2:])
    return np.asarray(np.abs(as_complex(np.maximum(outside, 0))))
