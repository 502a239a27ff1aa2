"""The sizes of a drawing's markers, the routes of its edges and the places of its labels.

They are worked out once, in points, for the size that the axes have. Each node gets the room that
it needs in any of the scenes, so nothing moves in a movie.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Affine2D, Transform

from xorsat_nx.utils.types import Floats, Indices, Mask

from ..layouts.geometry import Places
from ..layouts.routes import Routes, route_edges
from ..scenes.scene import Scene
from ..style.sizes import SQUARE_SIDE
from ..style.styles import NO_HALO
from .badges import place_badges
from .labels import Labels, Page, Spot, in_two_rows
from .markers import Markers, diameters, markers_of, median, room_of

_CLEARANCE = 0.01  # between an edge and a foreign marker, as a share of the room of its node
_BESIDE_LONG_NAMES = 0.7  # markers shrink to this share


@dataclass(frozen=True, eq=False)
class Placement:
    """Where everything is painted. Only `points` are in data coordinates."""

    points: Floats
    edges: Indices
    markers: Markers
    outer_widths: Floats  # of the markers with their outlines
    routes: Routes
    badge_shifts: Places
    spots: dict[int, Spot]
    room: float  # the usual distance between neighbouring nodes


def to_points(ax: Axes) -> Transform:
    """From data coordinates to points."""
    return ax.transData + Affine2D().scale(72 / ax.figure.dpi)


def placement_in(
    ax: Axes,
    points: Floats,
    edges: Indices,
    scenes: Sequence[Scene],
    labels: Labels,
    *,
    areas: Floats | None = None,
    dots: Mask | None = None,
    room: float | None = None,
    among: Floats | None = None,
    below: float = 0,
) -> Placement:
    """Place a graph whose limits are set, and keep labels out of the lowest `below` points.

    `areas` are the markers' sizes in points², with NaN for the default, and the `dots` are drawn
    small. `room` is the distance between the nodes that everything is sized for. By default it is
    measured among the points, or `among` a longer list that begins with them.
    """
    table = scenes[0].table
    n = scenes[0].n
    weights = np.array([style.weight for style in table])
    has_badge = np.array([bool(style.badge) for style in table])
    looks = np.array([scene.nodes for scene in scenes])
    outlines = weights[looks].max(axis=0)
    badged = has_badge[looks].any(axis=0)
    haloed = np.any([scene.halos != NO_HALO for scene in scenes], axis=0)
    heaviest = max(weights[scene.halves].max(initial=1) for scene in scenes)

    on_page = to_points(ax).transform(points)
    crowd = on_page if among is None else to_points(ax).transform(among)
    rooms = room_of(crowd)[: len(points)] if room is None else np.full(len(points), room)
    labels_between = 2 * len(labels.texts) > len(points) and not in_two_rows(on_page)
    sizes = diameters(rooms, labels.usual_width, badged, labels_between)
    if labels.are_long:  # they stand beside their markers, and need the room more
        sizes *= _BESIDE_LONG_NAMES
    if areas is not None:
        given = np.sqrt(areas) / np.where(np.arange(len(points)) < n, 1, SQUARE_SIDE)
        sizes = np.where(np.isnan(given), sizes, given)
    spots = labels.inside(sizes) if labels.placed is None else labels.placed
    lettered = np.isin(np.arange(len(points)), [i for i, spot in spots.items() if not spot.shift])
    if 2 * lettered.sum() > len(points):  # then all badges look alike
        lettered = sizes >= sizes[lettered].min()
    markers = markers_of(sizes, rooms, n, len(edges), lettered, dots)

    # Edges give way to the badges only if one of them finds no clear place.
    margins = markers.line * heaviest / 2 + _CLEARANCE * rooms
    for avoided in (np.zeros_like(badged), badged):
        routes = route_edges(on_page, edges, markers.reach(outlines, haloed, avoided) + margins)
        shifts, all_clear = place_badges(
            on_page, edges, routes, markers, badged, margins.max(initial=0)
        )
        if all_clear or routes.blocked.any():
            break

    bounds = np.array(ax.bbox.extents) * 72 / ax.figure.dpi + [0, below, 0, 0]
    page = Page(on_page, markers.reach(outlines, haloed, badged), routes, bounds)
    usual = median(rooms)
    spots = spots | labels.beside(spots, page, usual)
    outer_widths = markers.widths + markers.borders * outlines
    return Placement(points, edges, markers, outer_widths, routes, shifts, spots, usual)
