"""The legend and the colour bars of every drawing, proof and movie, along the foot of its axes."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, cast, get_args

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colorbar import Colorbar
from matplotlib.colors import ListedColormap, Normalize, to_hex
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2DBase, ScaledTranslation

from xorsat_nx.utils.types import Floats

from ..scenes.scene import ColorScale, Scene
from ..style.axes import size_in_points
from ..style.fonts import families, font_size, outline, text_width, typeset
from ..style.palette import GREY, INK, SLATE, WHITE, is_dark
from ..style.shapes import CIRCLE, CORNER, LARGE_CORNER, moved
from ..style.sizes import DASHES, SMALL_TEXT, SMALLEST_TEXT
from ..style.styles import NEGATED, ODD, PICKED, STYLES, Kind, Style
from ..style.theme import Theme
from .markers import BADGE, HALO, Markers

_HANDLE = 3.3  # font sizes that an entry takes beside its text
_ROW = 1.55  # font sizes; the height of a row of entries
_BAR_ROW = 2.7  # font sizes; the height of a colour bar with its ticks
_PADDING = 0.8  # font sizes, above and below the legend together
_LEAST_WIDTH = 36  # font sizes; narrower axes get a smaller font
_MOST_HEIGHT = 0.15  # of the axes, unless the font would fall under 6 points
_STEADY_ROWS = 3  # that `steady_height` has room for
# The shape of each key, and its width in font sizes.
_KEYS = {"variable": ("o", 1.25), "clause": ("s", 1.1), "halo": ("o", 1.4)}
_LITERAL_SUM = "literals sum to 1"
_SPACING = {
    "borderaxespad": 0,
    "borderpad": 0.3,
    "handlelength": 1.7,
    "handleheight": 0.7,
    "handletextpad": 0.45,
    "columnspacing": 1.1,
    "labelspacing": 0.5,
}


@dataclass(frozen=True)
class Legend:
    """A legend whose height is known before it is added. The default is an empty one."""

    entries: Sequence[Style] = ()
    scales: Sequence[ColorScale] = ()
    width: float = 0  # of the axes, in points
    size: float = 0  # of the font

    @cached_property
    def columns(self) -> int:
        """As many as give the fewest rows that fit."""
        widths = self.size * np.array([text_width(each.meaning) + _HANDLE for each in self.entries])
        for rows in range(1, len(widths)):
            columns = -(-len(widths) // rows)
            # At a low resolution, small text comes out a little wider than it is measured.
            if sum(part.max() for part in np.array_split(widths, columns)) <= 0.96 * self.width:
                return columns
        return 1

    @property
    def height(self) -> float:
        """In points, with the colour bars."""
        rows = -(-len(self.entries) // self.columns)
        return self.size * (_ROW * rows + _BAR_ROW * len(self.scales) + _PADDING)

    def within(self, height: float) -> "Legend":
        """Leave out the library's plainest marks, until the legend is no higher than this."""
        legend = self
        known = {style.meaning: style for style in (*STYLES, ODD)}
        spare = [known[each.meaning] for each in self.entries if each.meaning in known]
        for style in sorted(spare, key=_need_of_a_key):
            if legend.height > height:
                entries = [each for each in legend.entries if each.meaning != style.meaning]
                legend = replace(legend, entries=entries)
        return legend

    def add_to(self, ax: Axes, theme: Theme, markers: Markers | None = None) -> None:
        """Add the entries at the foot of the axes, and the colour bars above them.

        The keys take after the `markers`, whose badges may be on their rims or inside them.
        """
        if self.entries:
            legend = ax.legend(
                [_handle(style, self.size, theme, markers) for style in self.entries],
                [style.meaning for style in self.entries],
                loc="lower center",
                ncols=self.columns,
                fontsize=self.size,
                frameon=False,
                **_SPACING,
            )
            legend.set_in_layout(False)  # it lies within the axes
            for text in legend.get_texts():
                typeset(text).set_color(theme(INK))
        for i, scale in enumerate(self.scales):
            self._add_bar(ax, scale, self.height - (1.3 + _BAR_ROW * i) * self.size, theme(INK))

    def _add_bar(self, ax: Axes, scale: ColorScale, bottom: float, ink: str) -> None:
        """A horizontal colour bar with its label on its left."""
        size = self.size  # the lengths below are multiples of it
        label = size * max(text_width(each.label) + 1.2 for each in self.scales)
        length = float(np.clip(size_in_points(ax)[0] - label - 4 * size, 6 * size, 22 * size))
        inches = np.array([(label - length) / 2, bottom, length, 0.7 * size]) / 72
        foot = ax.figure.dpi_scale_trans + ScaledTranslation(
            0.5, 0, cast(Affine2DBase, ax.transAxes)
        )
        bar = ax.inset_axes(tuple(inches), transform=foot, in_layout=False)
        color_map = ListedColormap(scale.colors(np.linspace(scale.low, scale.high, 256)))
        colors = ScalarMappable(Normalize(scale.low, scale.high), color_map)
        ticks = MaxNLocator(4, steps=[1, 2, 2.5, 5, 10], integer=scale.whole_numbers)
        # Unlike `Figure.colorbar`, this leaves the figure's current axes and its layout alone.
        colorbar = Colorbar(bar, colors, orientation="horizontal", ticks=ticks, format="{x:.12g}")
        colorbar.outline.set_visible(False)
        bar.tick_params(length=0.3 * size, width=0.5, pad=1.5, labelsize=size, colors=ink)
        bar.tick_params(labelfontfamily=families())
        bar.set_ylabel(scale.label, rotation=0, ha="right", va="center", size=size, color=ink)
        typeset(bar.yaxis.label)
        bar.yaxis.set_label_coords(-1.2 * size / length, 0.5)


def legend_of(scenes: Sequence[Scene], theme: Theme, points: Floats) -> Legend:
    """The legend of these scenes, for axes of this size."""
    return legend_for(entries_of(scenes, theme), scenes[0].scales, points)


def legend_for(entries: Sequence[Style], scales: Sequence[ColorScale], points: Floats) -> Legend:
    """The legend of these entries and colour bars, in the largest font that suits the axes."""
    largest = max(SMALLEST_TEXT, min(font_size("legend.fontsize"), points[0] / _LEAST_WIDTH))
    for size in np.linspace(largest, SMALLEST_TEXT, 12).tolist():
        legend = Legend(entries, scales, points[0], size)
        if legend.height <= min(_MOST_HEIGHT * points[1], steady_height(points)):
            break
    return legend


def steady_height(points: Floats) -> float:
    """The room for the legend in pictures that must match each other, on axes of this size."""
    height = _ROW * _STEADY_ROWS + _PADDING
    font = np.clip(_MOST_HEIGHT * points[1] / height, SMALLEST_TEXT, font_size("legend.fontsize"))
    return float(font * height)


def _need_of_a_key(style: Style) -> tuple[bool, bool, float]:
    """Rings need their keys most, then what is drawn heavily, and then the filled corner."""
    return style.kind == "halo", style.weight > 1 or style == ODD, style.weight + bool(style.badge)


def entries_of(scenes: Sequence[Scene], theme: Theme, without: Collection[int] = ()) -> list[Style]:
    """A style for each line of the legend: those of variables, clauses, halos and edges."""
    used: dict[int, Style] = {}
    for scene in scenes:
        new = scene.styles_used() - {*used, *without}
        used |= {i: _as_painted(scene, i, theme) for i in new}
    entries = [used[i] for i in sorted(used)]
    dashed = scenes[0].dashed
    if any(scene.parities.any() for scene in scenes):
        entries.append(themed(ODD if dashed is None else ODD._replace(meaning=_LITERAL_SUM), theme))
    if dashed is not None and dashed.any():
        entries.append(Style("edge", NEGATED, theme(GREY), 1))
    if any(scene.picked for scene in scenes):
        entries.append(themed(PICKED, theme))
    entries.sort(key=lambda style: get_args(Kind).index(style.kind))
    entries += [themed(style, theme) for style in scenes[0].explained]
    return list({style.meaning: style for style in entries if style.meaning}.values())


def themed(style: Style, theme: Theme) -> Style:
    """The style with its colours for a background."""
    return style._replace(stroke=theme(style.stroke), fill=theme(style.fill), ink=theme(style.ink))


def _as_painted(scene: Scene, index: int, theme: Theme) -> Style:
    """A style of the scene, without its colour if the user has recoloured all that has it."""
    style = themed(scene.table[index], theme)
    is_edge = style.kind == "edge"
    colors = scene.half_colors if is_edge else scene.node_colors
    if colors is None or style.kind == "halo":
        return style
    own = colors[(scene.halves if is_edge else scene.nodes) == index]
    if np.isnan(own).any():
        return style
    color = to_hex(own[0], keep_alpha=True) if (own == own[0]).all() else None
    if is_edge:
        return style._replace(stroke=color or theme(GREY))
    fill = color or theme.ground
    return style._replace(fill=fill, ink=WHITE if is_dark(fill) else INK)


def _handle(style: Style, size: float, theme: Theme, markers: Markers | None) -> Any:
    """The sample of a style beside its text, built like the `markers` of the picture."""

    def mark(shape: Any, width: float, fill: str, stroke: str = "none", line: float = 0) -> Line2D:
        """The width is in font sizes. Matplotlib scales a path by its farthest point."""
        if isinstance(shape, Path):
            width *= 2 * float(np.abs(shape.vertices).max())
        return Line2D([], [], ls="", marker=shape, ms=width * size, mfc=fill, mec=stroke, mew=line)

    line = size * style.weight / 10
    if style.kind == "edge":
        dashes: Any = (0, DASHES) if style.meaning == NEGATED else "solid"
        edge = Line2D([], [], color=style.stroke, lw=1.2 * line, ls=dashes, solid_capstyle="butt")
        is_band = style.meaning == PICKED.meaning
        return (edge, Line2D([], [], color=theme(GREY), lw=size / 10)) if is_band else edge
    shape, width = _KEYS[style.kind]
    is_lettered = markers is not None and 2 * markers.lettered.sum() > len(markers.lettered)
    if markers and markers.has_dots and style.weight <= 1 and style.kind != "halo":
        width /= 2
    marker = mark(shape, width, style.fill, style.stroke, 0.7 * line)
    if style.kind == "halo":
        return marker, mark("o", width / HALO, theme.ground, theme(SLATE), 0.07 * size)
    if style.meaning in (ODD.meaning, _LITERAL_SUM):
        return marker, mark(CORNER if is_lettered else LARGE_CORNER, width, style.stroke)
    if not style.badge:
        return marker
    sign = outline(style.badge, bold=True)
    if not is_lettered or size < SMALL_TEXT:  # a legible badge would hide a small key
        return marker, mark(sign, max(0.85, SMALLEST_TEXT / size), style.ink)
    font = max(0.7, SMALLEST_TEXT / size)
    rim = width * (0.4 + 0.3j) / font
    disc = mark(moved(CIRCLE, rim / BADGE), BADGE * font, theme.ground, style.stroke, 0.06 * size)
    return marker, disc, mark(moved(sign, rim), font, theme(INK))
