"""The figure on which a movie plays. What never changes is painted once."""

from typing import Any, cast

import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from PIL import Image

from xorsat_nx.model.types import Array

from . import _looks as looks
from ._canvas import MAX_LABELLED, Canvas
from ._forces import spacing
from ._framing import add_legend, frame_points, tidy_chart
from ._lettering import PLAIN, wrapped
from ._script import Chart, Frame, Script

EVENT_MARKERS: dict[str, dict[str, Any]] = {
    "fatal": {"label": "fatal choice", "marker": "v", "mfc": looks.VERMILLION},
    "toxic": {"label": "toxic cycle forms", "marker": "o", "mfc": looks.WHITE},
    "conflict": {"label": "conflict", "marker": "X", "mfc": looks.VERMILLION},
}
_LOWEST, _TALLEST, _CHART_WIDTH = 7.2, 10.4, 3.2  # inches
_INCHES_PER_NODE = 0.33  # from which labels read well
_HEAD, _FOOT, _LEGEND = 0.5, 0.85, 0.55
_CAPTION_POINTS = 11.5
_TICKS: dict[str, Any] = {"nbins": 5, "steps": [1, 2, 5, 10], "integer": True}


class Stage:
    def __init__(self, script: Script, dpi: float) -> None:
        # A movie's looks and its palette must not depend on the user's style.
        with matplotlib.style.context("default"):
            self._build(script, dpi)

    def _build(self, script: Script, dpi: float) -> None:
        extent = np.ptp(script.points, axis=0) if len(script.points) > 1 else np.ones(2)
        aspect = float(np.clip(extent[0] / max(extent[1], 1e-9), 1.1, 1.7))
        self._height = _LOWEST
        if 1 < script.skeleton.size <= MAX_LABELLED and (unit := spacing(script.points)):
            needed = _INCHES_PER_NODE * max(extent[1], extent[0] / aspect) / unit
            self._height = float(np.clip(needed + _HEAD + _FOOT + _LEGEND + 0.5, _LOWEST, _TALLEST))
        panels, room = len(script.titles), self._height - _HEAD - _FOOT
        panel = (room - _LEGEND) * (aspect if panels == 1 else min(aspect, 1.2))
        width = panels * panel + (_CHART_WIDTH if script.chart else 0)
        pixels = 2 * np.ceil(np.array([width, self._height]) * dpi / 2)  # video wants even sizes
        self.figure = Figure(tuple((pixels + 0.01) / dpi), dpi, facecolor=looks.WHITE)
        self._agg = cast(Any, FigureCanvasAgg(self.figure))
        self._width, self._caption_width = width, 72 * ((width if panels == 1 else panel) - 0.5)

        used = set().union(*(s.looks_used() for frame in script.frames for s in frame.scenes))
        below = add_legend(
            self._axes(0.1, _FOOT, width - 0.2, 4.6),
            used,
            bool(script.skeleton.system.signs().any()),
        )
        self.canvases, self.captions = [], []
        for i, title in enumerate(script.titles):
            ax = self._axes(i * panel, _FOOT + below / 72, panel, room - below / 72)
            frame_points(ax, script.points, 0)
            self.canvases.append(Canvas(ax, script.skeleton, script.points, quick=True))
            self._text(i * panel + 0.25, self._height - 0.15, title, fontsize=14, fontweight="bold")
            self.captions.append(self._text(i * panel + 0.25, _FOOT - 0.1, "", linespacing=1.35))
        self._lines: list[tuple[Any, Array, Array]] = []
        self._clock = self._text(width - 0.25, self._height - 0.18, "", ha="right", fontsize=12)
        self._chart = script.chart
        if script.chart:
            self._add_chart(script.chart, panels * panel)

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
        style = {"va": "top", "color": looks.INK, **PLAIN, **style}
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
                (line,) = ax.plot([], [], ls="", mec=looks.VERMILLION, clip_on=False, **style)
                heights = np.full(len(times), top * (1.2 - 0.06 * row))
                self._lines.append((line, np.array(times), heights))
        self._cursor = ax.axvline(0, color=looks.GREY, lw=1, ymax=1 / 1.24 if chart.events else 1)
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
