"""Painting the cascades of a run: a dot for each variable, in the tree of its iteration."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from xorsat_nx import sparse
from xorsat_nx.utils.types import Floats, Indices
from xorsat_nx.utils.validation import integer

from ..layouts.cascades import forest_layout
from ..scenes.cascades import Cascades
from ..scenes.runs import run_title
from ..scenes.scene import Scene
from ..style import styles
from ..style.axes import size_in_points
from ..style.fonts import font_size, outline, typeset
from ..style.markup import math_mode
from ..style.palette import INK, SLATE
from ..style.sizes import SMALLEST_TEXT
from ..style.text import variable_name
from ..style.theme import theme_of
from .figure import LARGEST_AXES, LegendAndTitle, new_axes, room_above, set_limits
from .legend import Legend, legend_of
from .repainting import Refit, replacing_picture

_MOST_VECTOR_DOTS = 7_000  # more dots are an image in a PDF or an SVG, which so stays below 2 MB
_IMAGE_DPI = 200  # of a new figure with more dots
# These are shares of the distance between two dots.
_DOT = 0.46
_LARGEST_DOT = 0.9  # if the dots would otherwise be too small to see
_EDGE = 0.14
# These are in points.
_LARGEST_SPACING = 45
_VISIBLE_DOT = 1.9
# These are in font sizes.
_MARK = 1.1  # the width of a mark, if there are no more than `_FEW_MARKS`
_MARGIN = 0.9
_LOOP_CIRCLE = 4.4  # the width of a circle around a loop that would be too small to find
_TIME_AXIS = 2
_TICK_DISTANCE = 9
_FEW_MARKS = 12
_LIGHTEST = min(styles.STYLES[dot].weight for dot in styles.DOTS)
_BULGE = 0.2  # of each link of a loop, so that two links between the same dots stay apart


@dataclass(frozen=True, eq=False)
class Forest:
    """What stands still in all pictures of a run's cascades."""

    points: Floats
    parents: Indices
    times: Indices  # the iteration of each dot's tree
    names: Mapping[int, str]  # of the dots that get a label if the title names them


def forest_of(cascades: Cascades) -> Forest:
    """Lay out the cascades."""
    run = cascades.replay.run
    chosen = [int(run.order[run.doomed_at - 1])] if run.doomed_at else []
    names = {x: variable_name(cascades.replay.system, x) for x in chosen}
    points = forest_layout(cascades.parents, cascades.order)
    return Forest(points, cascades.parents, cascades.ucp.record.times, names)


def draw_cascades(run: sparse.Run, t: int | None, ax: Axes | None, options: LegendAndTitle) -> Axes:
    """The view "cascades" of `draw`."""
    n = len(run.order)
    t = n if t is None else integer(t, "t", most=n)
    cascades = Cascades(run)
    scene = cascades.scene(t)
    forest = forest_of(cascades)
    description = f"{run_title(run)}, after iteration {t:,} of {n:,}\n{cascades.summary(t)}"
    with rc_context({"figure.dpi": _IMAGE_DPI} if n > _MOST_VECTOR_DOTS else {}):
        axes = ax or new_axes(LARGEST_AXES, description)

    @math_mode(options.math)
    def repaint() -> None:
        options.prepare(axes, description)
        size = size_in_points(axes)
        theme = theme_of(axes.figure)
        # All moments of a run leave the same room, so that their pictures can be overlaid.
        every_style = np.array([*styles.DOTS, styles.CONFLICT, styles.FATAL_DOT, styles.TOXIC_LOOP])
        fullest = Scene(every_style, every_style, every_style, scene.parities)
        below = legend_of([fullest], theme, size).height if options.legend else 0
        with replacing_picture(axes):
            (legend_of([scene], theme, size) if options.legend else Legend()).add_to(axes, theme)
            CascadeCanvas(axes, forest, below).show_with_labels(scene, axes.get_title())

    repaint()
    if ax is None:
        Refit(axes, repaint)
    return axes


class CascadeCanvas:
    """The artists of a forest, which show one scene at a time. `below` points stay free."""

    def __init__(self, ax: Axes, forest: Forest, below: float = 0) -> None:
        self._forest = forest
        self._theme = theme = theme_of(ax.figure)
        points = forest.points
        self._font = font = np.clip(size_in_points(ax)[1] / 25, SMALLEST_TEXT, font_size())
        below += _TIME_AXIS * font
        extent = points.max(axis=0, initial=1)
        room = room_above(size_in_points(ax) - 2 * _MARGIN * font, below)
        self._spacing = spacing = min(_LARGEST_SPACING, *(room / extent))
        set_limits(ax, extent / 2, np.full(2, spacing), below)
        self._add_time_axis(ax, font)

        def line(name: str, style: int, width: float, **more: Any) -> Line2D:
            color = theme(styles.STYLES[style].stroke)
            return ax.plot([], [], label=f"_{name}", color=color, lw=width, **more)[0]

        self._edges = [line("edges", dot, _EDGE * spacing, zorder=1) for dot in styles.DOTS]
        self._dots = ax.scatter(*points.T, label="_variables", linewidths=0, zorder=2)
        for artist in (*self._edges, self._dots):
            artist.set(rasterized=len(points) > _MOST_VECTOR_DOTS, snap=False)
        width = styles.STYLES[styles.TOXIC_LOOP].weight
        casing = {"path_effects": [withStroke(linewidth=3 * width, foreground=theme.ground)]}
        self._loop = line("loop", styles.TOXIC_LOOP, width, zorder=3, **casing)
        self._circle = line("circle", styles.TOXIC_LOOP, width, zorder=3, clip_on=False, **casing)
        self._circle.set(marker="o", mfc="none", ms=_LOOP_CIRCLE * font, mew=width / 2)
        self._marks = {}
        for mark in (styles.CONFLICT, styles.FATAL_DOT):
            style = styles.STYLES[mark]
            shared = {"zorder": 4, "clip_on": False}
            disc = line(style.meaning, mark, 0, marker="o", mfc=theme(style.fill), **shared)
            sign = line("signs", mark, 0, marker=outline(style.badge, bold=True), mew=0, **shared)
            self._marks[mark] = disc, sign
        backing = {"boxstyle": "round,pad=0.15", "fc": theme.ground, "lw": 0}
        self._labels = {
            x: typeset(ax.annotate(name, points[x], (_MARK * font, 0), textcoords="offset points"))
            for x, name in forest.names.items()
        }
        for label in self._labels.values():
            label.set(
                in_layout=False, color=theme(INK), size=font, va="center", bbox=backing, zorder=6
            )
        self.layers: list[Artist] = [*self._edges, self._dots, self._loop, self._circle]
        self.layers += chain(*self._marks.values(), self._labels.values())

    def _add_time_axis(self, ax: Axes, font: float) -> None:
        """Mark evenly spaced places with the iteration whose trees lie there."""
        lefts = np.sort(self._forest.points[:, 0])
        if not len(lefts):
            return
        ticks = 1 + int(lefts[-1] * self._spacing / (_TICK_DISTANCE * font))
        ranks = np.searchsorted(lefts, np.linspace(0, lefts[-1], ticks))
        times = np.sort(self._forest.times)
        shown = np.unique(times[ranks])
        middles = (np.searchsorted(times, shown) + np.searchsorted(times, shown, "right")) // 2
        color = self._theme(SLATE)
        ax.set_axis_on()
        ax.set(facecolor="none", yticks=[])
        ax.grid(False)
        for part in (ax.xaxis, ax.yaxis, ax.spines.bottom):
            part.set_in_layout(False)  # the time axis lies within the axes
        ax.spines[:].set_visible(False)
        ax.spines.bottom.set(visible=True, color=color, bounds=(0, lefts[-1]), linewidth=0.6)
        ax.spines.bottom.set_position(("data", -_MARGIN * font / self._spacing))
        labels = [f"{t:,}" for t in shown.tolist()]
        labels[0] = f"iteration {labels[0]}"
        ax.set_xticks(lefts[middles], labels)
        ax.tick_params(colors=color, labelsize=0.9 * font, length=3, width=0.6)
        for label in ax.get_xticklabels():
            typeset(label)
        ax.get_xticklabels()[0].set(ha="left")

    def show_with_labels(self, scene: Scene, caption: str) -> None:
        """Paint a scene, with a label on the fatal choice if the caption names it."""
        points = self._forest.points
        table = scene.table
        fills = to_rgba_array([self._theme(style.fill) for style in table])
        weights = np.array([style.weight for style in table])
        width = np.clip(_VISIBLE_DOT, _DOT * self._spacing, _LARGEST_DOT * self._spacing)
        # An SVG repeats the shape of dots of different sizes, so an outline makes a dot larger.
        outlines = width * (weights[scene.nodes] - _LIGHTEST)
        self._dots.set(color=fills[scene.nodes], sizes=[(_LIGHTEST * width) ** 2], lw=outlines)
        for line, dot in zip(self._edges, styles.DOTS, strict=True):
            children = np.flatnonzero(scene.halves[:, 0] == dot)
            breaks = np.full((len(children), 2), np.nan)
            ends = [points[children], points[self._forest.parents[children]], breaks]
            line.set_data(np.stack(ends, axis=1).reshape(-1, 2).T)

        loop = points[list(scene.loop)] @ [1, 1j]
        shares = np.linspace(0, 1, 9)
        arc = shares + 4j * _BULGE * shares * (1 - shares)
        path = (loop[:, None] + np.outer(np.roll(loop, -1) - loop, arc)).ravel()
        self._loop.set_data(path.real, path.imag)
        middle = np.array([loop.mean()] if len(loop) else [])
        if (abs(loop - middle) * self._spacing > _LOOP_CIRCLE * self._font / 3).any():
            middle = middle[:0]
        self._circle.set_data(middle.real, middle.imag)

        for style, (disc, sign) in self._marks.items():
            marked = points[scene.halos == style]
            width = _MARK * self._font * (_FEW_MARKS / max(len(marked), _FEW_MARKS)) ** 0.25
            disc.set(data=marked.T, ms=width, mew=width / 12)
            sign.set(data=marked.T, ms=0.6 * width)
        for x, label in self._labels.items():
            is_named = f"{label.get_text()} " in caption
            label.set_visible(is_named and scene.halos[x] == styles.FATAL_DOT)
