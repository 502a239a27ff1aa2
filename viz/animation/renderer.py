"""The figure on which a movie plays. What never changes is painted once."""

from typing import Any, cast

import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from PIL import Image

from xorsat_nx.utils.types import Array

from ..drawing.canvas import Canvas
from ..drawing.figure import frame_points
from ..drawing.legend import add_legend
from ..layouts.forces import spacing
from ..style import palette
from ..style.axes import tidy_chart
from ..style.curves import EVENT_MARKERS
from ..style.fonts import PLAIN, wrapped
from ..style.sizes import MAX_LABELLED
from .frames import Chart, Frame, MovieContent

_LOWEST, _TALLEST, _CHART_WIDTH = 7.2, 10.4, 3.2  # inches
_INCHES_PER_NODE = 0.33  # from which labels read well
_HEAD, _FOOT, _LEGEND = 0.5, 0.85, 0.55
_CAPTION_POINTS = 11.5
_TICKS: dict[str, Any] = {"nbins": 5, "steps": [1, 2, 5, 10], "integer": True}


class Renderer:
    def __init__(self, content: MovieContent, dpi: float) -> None:
        # A movie's styles and its palette must not depend on the user's style.
        with matplotlib.style.context("default"):
            self._build(content, dpi)

    def _build(self, content: MovieContent, dpi: float) -> None:
        extent = np.ptp(content.points, axis=0) if len(content.points) > 1 else np.ones(2)
        aspect = float(np.clip(extent[0] / max(extent[1], 1e-9), 1.1, 1.7))
        self._height = _LOWEST
        if 1 < content.factor_graph.size <= MAX_LABELLED and (unit := spacing(content.points)):
            needed = _INCHES_PER_NODE * max(extent[1], extent[0] / aspect) / unit
            self._height = float(np.clip(needed + _HEAD + _FOOT + _LEGEND + 0.5, _LOWEST, _TALLEST))
        panels, room = len(content.titles), self._height - _HEAD - _FOOT
        panel = (room - _LEGEND) * (aspect if panels == 1 else min(aspect, 1.2))
        width = panels * panel + (_CHART_WIDTH if content.chart else 0)
        pixels = 2 * np.ceil(np.array([width, self._height]) * dpi / 2)  # video wants even sizes
        self.figure = Figure(tuple((pixels + 0.01) / dpi), dpi, facecolor=palette.WHITE)
        self._agg = cast(Any, FigureCanvasAgg(self.figure))
        self._width, self._caption_width = width, 72 * ((width if panels == 1 else panel) - 0.5)

        used = set().union(*(s.styles_used() for frame in content.frames for s in frame.scenes))
        below = content.legend and add_legend(
            self._axes(0.1, _FOOT, width - 0.2, 4.6),
            used,
            bool(content.factor_graph.system.signs().any()),
        )
        self.canvases, self.captions = [], []
        for i, title in enumerate(content.titles):
            ax = self._axes(i * panel, _FOOT + below / 72, panel, room - below / 72)
            frame_points(ax, content.points, 0)
            self.canvases.append(Canvas(ax, content.factor_graph, content.points, quick=True))
            self._text(i * panel + 0.25, self._height - 0.15, title, fontsize=14, fontweight="bold")
            self.captions.append(self._text(i * panel + 0.25, _FOOT - 0.1, "", linespacing=1.35))
        self._lines: list[tuple[Any, Array, Array]] = []
        self._clock = self._text(width - 0.25, self._height - 0.18, "", ha="right", fontsize=12)
        self._chart = content.chart
        if content.chart:
            self._add_chart(content.chart, panels * panel)

        for artist in self._moving():
            artist.set_animated(True)
        self._agg.draw()
        self._background = self._agg.copy_from_bbox(self.figure.bbox)

    def _axes(self, left: float, bottom: float, width: float, height: float) -> Any:
        box = left / self._width, bottom / self._height, width / self._width, height / self._height
        ax = self.figure.add_axes(box)
        ax.set_axis_off()
        return ax

    def _text(self, x: float, y: float, content: str, **style: Any) -> Any:
        style = {"va": "top", "color": palette.INK, **PLAIN, **style}
        return self.figure.text(x / self._width, y / self._height, content, **style)

    def _add_chart(self, chart: Chart, left: float) -> None:
        ax = self._axes(left + 0.7, self._height - 3.7, _CHART_WIDTH - 0.95, 2.7)
        ax.set_axis_on()
        last = max(1, len(chart.curves[0][0]) - 1)
        top = max(1, *(counts.max() for counts, _ in chart.curves))
        for counts, style in chart.curves:
            (line,) = ax.plot([], [], drawstyle="steps-post", solid_joinstyle="miter", **style)
            self._lines.append((line, np.arange(len(counts)), counts))
        for row, (kind, style) in enumerate(EVENT_MARKERS.items()):
            if times := [t for event, t in chart.events if event == kind]:
                (line,) = ax.plot([], [], ls="", mec=palette.VERMILLION, clip_on=False, **style)
                heights = np.full(len(times), top * (1.2 - 0.06 * row))
                self._lines.append((line, np.array(times), heights))
        self._cursor = ax.axvline(0, color=palette.GREY, lw=1, ymax=1 / 1.24 if chart.events else 1)
        ax.set(
            xlim=(-0.02 * last, 1.02 * last),
            ylim=(-0.02 * top, top * (1.24 if chart.events else 1.05)),
        )
        ax.xaxis.set_major_locator(MaxNLocator(**_TICKS))
        ax.set_yticks([y for y in MaxNLocator(**_TICKS).tick_values(0, top) if y <= top])
        tidy_chart(ax, chart.xlabel, chart.ylabel)
        ax.legend(loc="upper left", bbox_to_anchor=(-0.05, -0.2), frameon=False, fontsize=9.5)

    def _moving(self) -> list[Artist]:
        layers = [layer for canvas in self.canvases for layer in canvas.layers()]
        chart = [self._cursor, *(line for line, _, _ in self._lines)] if self._chart else []
        return [*layers, *chart, *self.captions, self._clock]

    def render(self, frame: Frame) -> Image.Image:
        for canvas, text, scene, caption in zip(
            self.canvases, self.captions, frame.scenes, frame.captions, strict=True
        ):
            canvas.show(scene)
            canvas.resize()
            for size in np.arange(_CAPTION_POINTS, 5, -0.5):
                lines = wrapped(caption, self._caption_width / size)
                if (lines.count("\n") + 1) * 1.45 * size < 72 * (_FOOT - 0.13):
                    break
            text.set(text=lines, fontsize=size)
        if self._chart:
            self._cursor.set_xdata([frame.time] * 2)
            for line, times, heights in self._lines:
                line.set_data(times[times <= frame.time], heights[times <= frame.time])
            self._clock.set_text(f"{self._chart.xlabel} {frame.time:,}")
        self._agg.restore_region(self._background)
        for artist in self._moving():
            self.figure.draw_artist(artist)
        size = self._agg.get_width_height()
        return Image.frombuffer("RGBA", size, self._agg.buffer_rgba(), "raw", "RGBA", 0, 1).convert(
            "RGB"
        )
