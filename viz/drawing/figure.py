"""Fitting a picture, its legend and its title into an axes."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from xorsat_nx import FormulaError
from xorsat_nx.arrays import NumberedGraph
from xorsat_nx.utils.types import Array
from xorsat_nx.utils.wording import brief

from ..scenes.scene import Scene
from ..style.axes import checked_axes, size_in_points
from ..style.fonts import PLAIN, text_width, wrapped
from .canvas import Canvas, room_of
from .legend import add_legend

_TITLE_INCHES, _LEGEND_INCHES, _MARGIN_INCHES = 0.75, 0.7, 0.1

# For the decorator `documented`.
OPTIONS = {
    "legend": """legend : bool, default True
    Whether to explain what is shown in a legend below the drawing.""",
    "title": """title : str, optional
    A title in place of the one that describes the drawing. An empty string gives no title.""",
}


@dataclass(frozen=True)
class LegendAndTitle:
    """The options `legend` and `title` of a drawing. Make it before the figure, to check them."""

    legend: bool = True
    title: str | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.legend, bool | np.bool_):
            raise FormulaError(f"legend must be True or False, not {brief(self.legend)}")
        if not isinstance(self.title, str | None):
            raise FormulaError(f'title must be a string ("" for none), not {brief(self.title)}')

    def add(
        self, ax: Axes, factor_graph: NumberedGraph, scene: Scene, headline: str, detail: str = ""
    ) -> float:
        """Add both to the axes, and give the height in points that the legend takes at its foot."""
        if self.title is None:
            set_title(ax, headline, detail)
        else:
            set_title(ax, self.title)
        if (earlier := ax.get_legend()) is not None:
            earlier.remove()
        if not self.legend:
            return 0
        negated = bool(factor_graph.system.signs().any())
        return add_legend(ax, scene.styles_used(), negated, scene.parities.tolist())


def axes_for(ax: Axes | None, inches: tuple[float, float]) -> Axes:
    """The user's axes, or a new pyplot figure with room for a picture of this size."""
    if ax is not None:
        return checked_axes(ax)
    import matplotlib.pyplot as plt

    width, height = max(inches[0], 6.4), max(inches[1], 1.5) + _LEGEND_INCHES
    outer = width + 2 * _MARGIN_INCHES, height + _MARGIN_INCHES + _TITLE_INCHES
    box = _MARGIN_INCHES / outer[0], _MARGIN_INCHES / outer[1], width / outer[0], height / outer[1]
    return plt.figure(figsize=outer, layout="none").add_axes(box)


def natural_inches(
    extent: Array, inches_per_unit: float, largest: tuple[float, float]
) -> tuple[float, float]:
    scale = min(inches_per_unit, *(largest / extent))
    return float(extent[0] * scale), float(extent[1] * scale)


def set_title(ax: Axes, headline: str, detail: str = "") -> None:
    """Two lines at most, shrunk to the width of the axes."""
    width, height = size_in_points(ax)
    text = f"{headline}\n{detail}".strip()
    size = min(13, height / 22, width / max(text_width(text), 1))
    if size < 7 and not detail:
        text = wrapped(text, 0.62 * text_width(text))
        size = min(7, width / text_width(text))
    ax.set_title(text, fontsize=size, linespacing=1.4, pad=0.4 * size, **PLAIN)


def frame_points(ax: Axes, points: Array, below: float) -> None:
    """Show all nodes with their markers, and leave `below` points free for the legend."""
    if not len(points):
        points = np.zeros((1, 2))
    room, extent = size_in_points(ax) - [0, below], np.ptp(points, axis=0)
    # Coordinates as lopsided as these are meant to be stretched.
    stretch = 0 < 6 * extent.min() < extent.max()

    def scales(margin: float) -> Array:
        fits = np.maximum(room - 2 * margin, 0.1 * room) / np.maximum(
            extent, 1e-6 * extent.max() or 1
        )
        return fits if stretch else np.full(2, fits.min())

    margin = 0.6 * room_of(points * scales(0)).max() + 5
    _set_limits(ax, points.min(axis=0) + extent / 2, scales(margin), below)


def frame_box(ax: Axes, extent: Array, below: float, largest_scale: float) -> None:
    """Show a rectangle around the origin whole and undistorted."""
    fits = (size_in_points(ax) - [0, below]) / extent
    _set_limits(ax, np.zeros(2), np.full(2, min(fits.min(), largest_scale)), below)


def _set_limits(ax: Axes, middle: Array, scales: Array, below: float) -> None:
    half = size_in_points(ax) / 2 / scales
    x, y = middle - [0, below / 2 / scales[1]]
    for shared, get_limits, set_limits, low, high in (
        (ax.get_shared_x_axes(), ax.get_xlim, ax.set_xlim, x - half[0], x + half[0]),
        (ax.get_shared_y_axes(), ax.get_ylim, ax.set_ylim, y - half[1], y + half[1]),
    ):
        # A picture that shares these limits must stay whole too.
        others = [other for other in shared.get_siblings(ax) if other is not ax]
        taken = any(isinstance(artist, Canvas) for other in others for artist in other.artists)
        ends = (low, high, *get_limits()) if taken else (low, high)
        set_limits(min(ends), max(ends))
    ax.set_aspect(scales[1] / scales[0], adjustable="box")
    ax.set_axis_off()
    ax.apply_aspect()
