"""Painting the cascades of a run: a dot for each variable, in the tree of its iteration."""

from dataclasses import dataclass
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
from .legend import Legend, legend_for, legend_of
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
_MARGIN = 0.9
_LOOP_CIRCLE = 4.4  # the width of a circle around a loop that would be too small to find
_TIME_AXIS = 2
_TICK_DISTANCE = 9
_FEW_MARKS = 12  # so many are as wide as their weight, and more of them shrink
_WEIGHTS = np.array([style.weight for style in styles.STYLES])
_BULGE = 0.2  # of each link of a loop, so that two links between the same dots stay apart


@dataclass(frozen=True, eq=False)
class Forest:
    """What stands still in all pictures of a run's cascades."""

    points: Floats
    parents: Indices
    times: Indices  # the iteration of each dot's tree
    fatal_name: str  # of the variable of the fatal choice


def forest_of(cascades: Cascades) -> Forest:
    """Lay out the cascades."""
    replay = cascades.replay
    name = "".join(variable_name(replay.system, x) for x in replay.fatal)
    points = forest_layout(cascades.parents, cascades.order)
    return Forest(points, cascades.parents, cascades.ucp.record.times, name)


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
        every_style = styles.STYLES[styles.DOTS[0] : styles.TOXIC_LOOP + 1]
        below = legend_for(every_style, (), size).height if options.legend else 0
        with replacing_picture(axes):
            (legend_of([scene], theme, size) if options.legend else Legend()).add_to(axes, theme)
            canvas = CascadeCanvas(axes, forest, below)
            canvas.show_with_labels(scene, axes.get_title())
            canvas.collect_dots(scene)

    repaint()
    if ax is None:
        Refit(axes, repaint)
    return axes


class CascadeCanvas:
    """The artists of a forest, which show one scene at a time. `below` points stay free."""

    def __init__(self, ax: Axes, forest: Forest, below: float = 0) -> None:
        self._ax = ax
        self._forest = forest
        self._theme = theme = theme_of(ax.figure)
        self._font = font = np.clip(size_in_points(ax)[1] / 25, SMALLEST_TEXT, font_size())
        below += _TIME_AXIS * font
        extent = forest.points.max(axis=0, initial=1)
        room = room_above(size_in_points(ax) - 2 * _MARGIN * font, below)
        self._spacing = spacing = min(_LARGEST_SPACING, *(room / extent))
        self._dot_width = np.clip(_VISIBLE_DOT, _DOT * spacing, _LARGEST_DOT * spacing)
        set_limits(ax, extent / 2, np.full(2, spacing), below)
        self._add_time_axis()

        self.layers: list[Artist] = []
        self._edges = [self._add_line("edges", dot, lw=_EDGE * spacing) for dot in styles.DOTS]
        self._dots = [
            self._add_line("dots", dot, marker="o", mew=0, ms=self._dot_width * _WEIGHTS[dot])
            for dot in styles.DOTS
        ]
        width = _WEIGHTS[styles.TOXIC_LOOP]
        cased: dict[str, Any] = {
            "path_effects": [withStroke(linewidth=3 * width, foreground=theme.ground)]
        }
        self._loop = self._add_line("loop", styles.TOXIC_LOOP, lw=width, **cased)
        self._circle = self._add_line("circle", styles.TOXIC_LOOP, marker="o", mfc="none", **cased)
        self._circle.set(ms=_LOOP_CIRCLE * font, mew=width / 2)
        self._marks = {}
        for mark in (styles.CONFLICT, styles.FATAL_DOT):
            style = styles.STYLES[mark]
            disc = self._add_line(style.meaning, mark, marker="o", mfc=theme(style.fill))
            sign = self._add_line("signs", mark, marker=outline(style.badge, bold=True), mew=0)
            self._marks[mark] = disc, sign
        self._label = ax.annotate("", (0, 0), (1.2 * font, 0), textcoords="offset points")
        typeset(self._label).set(color=theme(INK), size=1.2 * font, va="center", in_layout=False)
        self._label.set_bbox({"boxstyle": "round,pad=0.15", "fc": theme.ground, "lw": 0})
        self.layers.append(self._label)

    def _add_line(self, name: str, style: int, lw: float = 0, **more: Any) -> Line2D:
        """An empty line or row of markers, which lies on top of the earlier ones."""
        color = self._theme(styles.STYLES[style].stroke)
        line = Line2D([], [], label=f"_{name}", color=color, lw=lw, **more)
        line.set(
            zorder=2 + len(self.layers) / 100,
            snap=False,
            clip_on=False,
            in_layout=False,
            solid_capstyle="round",
        )
        self.layers.append(self._ax.add_line(line))
        return line

    def _add_time_axis(self) -> None:
        """Mark evenly spaced places with the iteration whose trees lie there."""
        ax = self._ax
        font = self._font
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
        for line, markers, dot in zip(self._edges, self._dots, styles.DOTS, strict=True):
            markers.set_data(points[scene.nodes == dot].T)
            children = np.flatnonzero(
                (scene.nodes == dot) & (scene.halves[:, 0] == styles.TREE_EDGE)
            )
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
            width = (
                _WEIGHTS[style] * self._font * (_FEW_MARKS / max(len(marked), _FEW_MARKS)) ** 0.25
            )
            disc.set(data=marked.T, ms=width, mew=width / 12)
            sign.set(data=marked.T, ms=0.6 * width)
        name = self._forest.fatal_name
        self._label.set_text("")
        for point in points[scene.halos == styles.FATAL_DOT]:
            self._label.xy = point
            self._label.set_text(name if f"{name} " in caption else "")
        if len(points) + np.count_nonzero(scene.halos == styles.CONFLICT) > _MOST_VECTOR_DOTS:
            for line in (*self._edges, *self._dots, *self._marks[styles.CONFLICT]):
                line.set_rasterized(True)

    def collect_dots(self, scene: Scene) -> None:
        """Make the dots of a still one collection. In a movie it would be too slow to paint."""
        colors = to_rgba_array([self._theme(style.fill) for style in scene.table])[scene.nodes]
        # An SVG repeats the shape of dots of different sizes, so an outline makes a dot larger.
        smallest = _WEIGHTS[list(styles.DOTS)].min()
        x, y = self._forest.points.T
        dots = self._ax.scatter(x, y, (smallest * self._dot_width) ** 2, colors)
        dots.set(linewidth=(_WEIGHTS[scene.nodes] - smallest) * self._dot_width, edgecolor=colors)
        is_image = self._edges[0].get_rasterized()
        dots.set(label="_variables", zorder=self._dots[0].zorder, rasterized=is_image, snap=False)
        for artist in (dots, *self._edges):  # an image with few colours makes a small file
            artist.set(antialiased=not is_image)
        for markers in self._dots:
            markers.remove()
