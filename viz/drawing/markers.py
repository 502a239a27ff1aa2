"""How large markers, halos, badges and lines are, given the room between the nodes."""

from dataclasses import dataclass

import numpy as np

from xorsat_nx.utils.types import Floats, Mask

from ..layouts.geometry import as_complex, as_pairs, nearest
from ..layouts.routes import MAX_ROUTED
from ..style.fonts import font_size
from ..style.sizes import FEW, MARKER_SHARE, SMALLEST_TEXT, SQUARE_SIDE

# These two are multiples of the style's font size.
_LARGEST_SPACING = 5.4
_WIDEST_LINE = 0.13
LABEL_ROOM = 0.8  # the widest label inside a marker, in diameters
# A name that is wider than this many font sizes goes beside its marker.
WIDEST_INSIDE = 3.4
_SMALLEST_MARKER = 2.2  # points
_SMALLEST_SIGNED = 6.6  # points; such a marker holds a sign of the smallest text
_SMALLEST_HALO = 8.0  # points
# The diameters of markers, as shares of the distance between neighbouring nodes.
_SHARE = 0.58
_LARGEST_SHARE = 0.68
_SHARE_BESIDE_LABELS = 0.48
# What stays within this share of that distance leaves room for an edge between two nodes.
_REACH = 0.44
# From the middle of a node to its badge, so that it leaves the label clear.
_BADGE_DISTANCE = 0.52  # diameters
_NEAREST_BADGE = 9.2  # points
_DOT = 0.4  # the diameter of a dot, as a share of that of a marker
HALO = 1.5  # the diameter of a halo, in diameters of its marker
BADGE = 1.22  # the diameter of a badge, in font sizes


def median(values: Floats) -> float:
    """The median, which is 1 for a drawing without nodes."""
    return float(np.median(values)) if len(values) else 1


def room_of(points: Floats) -> Floats:
    """The distance to its neighbours that each node is sized for, in points.

    It is the same for all nodes, unless a few are so close that they would shrink the rest away.
    Nodes in the very same place count as one.
    """
    places, place_of = np.unique(as_complex(points), return_inverse=True)
    gaps = np.minimum(nearest(as_pairs(places)), _LARGEST_SPACING * font_size())
    least = gaps.min(initial=np.inf)
    usual = median(gaps)
    return np.asarray(np.minimum(gaps, usual if usual > 1.5 * least else least))[place_of]


def diameters(room: Floats, label_width: float | None, badged: Mask, spare_room: bool) -> Floats:
    """Markers grow a little if that lets them hold their labels, or else their badges.

    `label_width` is that of a usual label in font sizes, and None if no node is labelled. With
    `spare_room` markers shrink if the labels go beside them.
    """
    usual = median(room)
    share = _SHARE if badged.any() else MARKER_SHARE
    if label_width is not None:
        # A little more than needed, so that rounding cannot push a label out.
        needed = 1.001 * SMALLEST_TEXT * label_width / LABEL_ROOM / max(usual, 1e-9)
        if needed <= _LARGEST_SHARE and label_width <= WIDEST_INSIDE:
            return np.asarray(np.maximum(max(share, needed) * room, _SMALLEST_MARKER))
        share = _SHARE_BESIDE_LABELS if spare_room else share
    sizes: Floats = np.maximum(
        share * room, np.minimum(_SMALLEST_MARKER, np.maximum(0.6 * usual, 1))
    )
    # A marker may take most of its room to show its sign.
    grows = badged & (0.78 * room >= _SMALLEST_SIGNED)
    return np.where(grows, np.maximum(sizes, _SMALLEST_SIGNED), sizes)


@dataclass(frozen=True, eq=False)
class Markers:
    """The sizes of everything at the nodes, in points. Each array has an entry for each node."""

    widths: Floats  # the diameter of a circle, and the side of a square
    line: float  # the width of a plain edge
    borders: Floats  # the width of a plain outline
    halos: Floats  # the diameter of each halo
    badge_fonts: Floats  # 0 where a badge could not be read
    badge_distances: Floats  # from the middle of a lettered marker; others hold their badge
    is_square: Mask
    lettered: Mask  # whether there is room inside for a label
    has_dots: bool  # whether the nodes that nothing highlights are small dots

    @property
    def badge_radii(self) -> Floats:
        """The radius of each badge with its outline."""
        return (BADGE * self.badge_fonts + self.borders) / 2

    def reach(self, weights: Floats, haloed: Mask, badged: Mask) -> Floats:
        """The radius of a disc around each node that covers all that is painted there."""
        rim = (self.widths + self.borders * weights) / 2 * np.where(self.is_square, 2**0.5, 1)
        halo = np.where(haloed, self.halos / 2 + self.borders, 0)
        badge = np.where(badged & self.lettered, self.badge_distances + self.badge_radii, 0)
        return np.asarray(np.max([rim, halo, badge], axis=0))


def markers_of(
    sizes: Floats, room: Floats, n: int, edges: int, lettered: Mask, dots: Mask | None
) -> Markers:
    """The sizes that go with markers of these diameters, of which the `lettered` hold a label.

    The `dots` shrink, and the lines stay as they are.
    """
    usual = median(sizes[sizes > 0])
    is_square = np.arange(len(sizes)) >= n
    # Lines thin with the markers, but only as far as their number calls for.
    line = max(0.17 + usual / 28, min(0.6, usual / 11, 18 / np.sqrt(edges + 1)))
    line = min(line, _WIDEST_LINE * font_size())
    borders = np.minimum(line, sizes / np.where(lettered, 25, 14))  # thinner around a label
    if dots is not None:
        small = np.minimum(sizes, np.maximum(_DOT * sizes, _SMALLEST_MARKER))
        least = _SMALLEST_HALO if (~dots).sum() <= FEW else 0  # so that the few can be found
        sizes = np.where(dots, small, np.maximum(sizes, least))
    # Where room is short, a halo is only 1.3 times as wide as its marker.
    halos = np.maximum(np.minimum(HALO * sizes, 2 * (0.9 * _REACH * room - borders)), 1.3 * sizes)
    # Among so many nodes a halo must be found at all, and edges pass over nodes anyway.
    if len(sizes) > MAX_ROUTED:
        halos = np.maximum(halos, _SMALLEST_HALO)
    # A sign is small on a badge, and large where it has the marker to itself.
    fonts = np.maximum(np.where(lettered, 0.33, 0.62) * sizes, SMALLEST_TEXT)
    distances = np.maximum(_BADGE_DISTANCE * sizes, _NEAREST_BADGE)
    legible = sizes >= 0.999 * _SMALLEST_SIGNED
    widths = np.where(is_square, SQUARE_SIDE * sizes, sizes)
    return Markers(
        widths,
        line,
        borders,
        halos,
        fonts * legible,
        distances,
        is_square,
        lettered,
        dots is not None,
    )
