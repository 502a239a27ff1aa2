"""The chart of a movie, whose curves grow from frame to frame."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from xorsat_nx.utils.types import Array

from ..style import palette
from ..style.axes import size_in_points, tidy_chart
from ..style.curves import EVENT_MARKERS, LIMIT
from ..style.fonts import families, typeset, wrapped
from ..style.theme import theme_of
from .frames import Chart, MovieContent

_LEGEND_WIDTH = 17  # font sizes
_LEGEND_DROP = 4.2  # font sizes; a legend below the chart leaves these to the ticks and their label
_EVENT_ROW = 1.15  # font sizes
_TALLEST_ROW = 0.17  # of the chart, so that four rows of events leave room for the curves
_PADDING = 0.02  # of each axis, so that the frame hides no curve
WIDTH_WITH_NAMES = 1.33  # of a chart with the names of its events, which reach beyond its axes


class Scale(NamedTuple):
    """What the charts of one movie share, so that they can be compared."""

    last: int  # the latest time
    top: int  # the largest count
    n: int  # the number of variables, by which the limits are scaled
    kinds: list[str]  # of the events, each of which has a row


def shared_scale(content: MovieContent) -> Scale:
    """The scale on which all charts of a movie fit."""
    charts = content.charts
    end = max((chart.end for chart in charts), default=0)
    last = max(int(min(content.frames[-1].time, end)), 1)
    tops = [int(counts[: last + 1].max()) for chart in charts for counts, *_ in chart.curves]
    occurring = {kind for chart in charts for kind, _ in chart.events}
    kinds = [kind for kind in EVENT_MARKERS if kind in occurring]
    return Scale(last, max([1, *tops]), content.factor_graph.system.n, kinds)


class GrowingChart:
    """A chart that is painted up to a time. A `flat` one has its legend on the right."""

    def __init__(self, ax: Axes, chart: Chart, scale: Scale, font: float, flat: bool) -> None:
        self._ax = ax
        theme = theme_of(ax.figure)
        self._theme = theme
        self._lines: list[tuple[Line2D, Array, Array]] = []
        self._event_names: list[tuple[Text, int]] = []  # each shows from a time on
        last, top, n, kinds = scale
        for counts, style, limit in chart.curves:
            (line,) = ax.plot([], [], drawstyle="steps-post", **theme.style(style))
            self._lines.append((line, np.arange(len(counts)), counts))
            if limit is not None:
                ax.plot(*(n * limit.T), **theme.style({**LIMIT, "color": style["color"]}))
        if chart.limits_label:
            key = {**LIMIT, "color": palette.SLATE, "label": chart.limits_label}
            ax.plot([], [], **theme.style(key))
        self._add_legend(font, flat)

        # Each kind of event has a row of its own above the curves.
        row = min(_TALLEST_ROW, _EVENT_ROW * font / size_in_points(ax)[1])
        ceiling = (1 + 2 * _PADDING) * top / (1 - row * len(kinds))
        for i, kind in enumerate(kinds):
            times = np.array([t for own, t in chart.events if own == kind and t <= last])
            if len(times):
                self._add_events(kind, times, ceiling * (1 - row * (i + 0.4)), font)
        cursor_top = (1 + _PADDING) * top / ceiling
        self._cursor = ax.axvline(0, color=theme(palette.GREY), lw=1, ymax=cursor_top)

        ax.set_xlim(-_PADDING * last, (1 + _PADDING) * last)
        ax.set_ylim(-_PADDING * top, ceiling)
        ax.set_axis_on()
        ax.set_facecolor("none")
        for axis, most in ((ax.xaxis, last), (ax.yaxis, top)):
            ticks = MaxNLocator(3 if flat else 5, steps=[1, 2, 5, 10], integer=True)
            axis.set_ticks([tick for tick in ticks.tick_values(0, most) if tick <= most])
            axis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
            typeset(axis.label).set_fontsize(font)
        ax.tick_params(labelsize=font, labelfontfamily=families())
        tidy_chart(ax, chart.xlabel, chart.ylabel)
        heading: dict[str, Any] = {"loc": "left", "fontweight": "bold", "color": theme(palette.INK)}
        typeset(ax.set_title(chart.heading, fontsize=font, pad=0.7 * font, **heading))

    def _add_events(self, kind: str, times: Array, height: float, font: float) -> None:
        """A row of markers, which is named beside the last of them."""
        ax = self._ax
        style = self._theme.style(EVENT_MARKERS[kind])
        style.setdefault("mec", palette.VERMILLION)
        (line,) = ax.plot([], [], ls="", ms=0.62 * font, clip_on=False, **style)
        self._lines.append((line, times, np.full(len(times), height)))
        name = typeset(ax.text(times.max(), height, f"  {style['label']}"))
        name.set(fontsize=0.9 * font, va="center_baseline", color=style["mec"])
        self._event_names.append((name, int(times.min())))

    def _add_legend(self, font: float, flat: bool) -> None:
        handles, labels = self._ax.get_legend_handles_labels()
        beside = (WIDTH_WITH_NAMES, 1.05)
        below = (-0.15, -_LEGEND_DROP * font / size_in_points(self._ax)[1])
        legend = self._ax.legend(
            handles,
            [wrapped(label, _LEGEND_WIDTH) for label in labels],
            loc="upper left",
            bbox_to_anchor=beside if flat else below,
            borderaxespad=0,
            labelspacing=0.25 if flat else 0.5,
            frameon=False,
            fontsize=0.92 * font,
        )
        for text in legend.get_texts():
            typeset(text)

    def show(self, time: int) -> None:
        """Reveal what has happened up to this time."""
        self._cursor.set_xdata([time, time])
        for name, first in self._event_names:
            name.set_visible(first <= time)
        for line, times, heights in self._lines:
            line.set_data(times[times <= time], heights[times <= time])

    def layers(self) -> Iterator[Artist]:
        """What a movie repaints, from the bottom up."""
        yield self._cursor
        yield from (line for line, _, _ in self._lines)
        yield from (name for name, _ in self._event_names)
