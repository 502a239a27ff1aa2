"""The chart of a movie, whose curves grow from frame to frame."""

from collections.abc import Iterator

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from xorsat_nx.utils.types import Array

from ..style import palette
from ..style.axes import size_in_points, tidy_chart
from ..style.curves import CURVES, EVENT_MARKERS, LIMIT
from ..style.fonts import plain_text, wrapped
from ..style.theme import theme_of
from .frames import Chart

_LEGEND_WIDTH = 15  # font sizes


class GrowingChart:
    """A chart that ends at the time `last`. A `flat` one has its legend on the right.

    `n` is the number of variables, by which the limits are scaled.
    """

    def __init__(self, ax: Axes, chart: Chart, last: int, n: int, font: float, flat: bool) -> None:
        self._ax, self._theme = ax, theme_of(ax.figure)
        self._lines: list[tuple[Line2D, Array, Array]] = []
        self._event_names: list[tuple[Text, int]] = []  # each shows from a time on
        theme = self._theme
        top = max([1, *(int(counts[: last + 1].max()) for counts, _ in chart.curves)])
        for counts, style in chart.curves:
            (line,) = ax.plot([], [], drawstyle="steps-post", **theme.style(style))
            self._lines.append((line, np.arange(len(counts)), counts))
        if (limits := chart.limits) is not None:
            for name, style in CURVES.items():
                dotted = theme.style({**LIMIT, "color": style["color"]})
                ax.plot(n * limits.theta, n * limits.shares[name], **dotted)
            ax.plot([], [], **theme.style({**LIMIT, "color": palette.SLATE, "label": limits.label}))
        self._add_legend(font, flat)

        # Each kind of event has a row of its own above the curves.
        kinds = [kind for kind in EVENT_MARKERS if any(kind == own for own, _ in chart.events)]
        row = min(0.17, 1.15 * font / size_in_points(ax)[1])
        ceiling = 1.04 * top / (1 - row * len(kinds))
        for i, kind in enumerate(kinds):
            times = np.array([t for own, t in chart.events if own == kind])
            self._add_events(kind, times, ceiling * (1 - row * (i + 0.4)), font)
        self._cursor = ax.axvline(0, color=theme(palette.GREY), lw=1, ymax=1.02 * top / ceiling)

        ax.set(xlim=(-0.02 * last, 1.02 * last), ylim=(-0.02 * top, ceiling), facecolor="none")
        for axis, most in ((ax.xaxis, last), (ax.yaxis, top)):
            ticks = MaxNLocator(3 if flat else 5, steps=[1, 2, 5, 10], integer=True)
            axis.set_ticks([tick for tick in ticks.tick_values(0, most) if tick <= most])
            axis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
            axis.label.set(fontsize=font, **plain_text())
        ax.tick_params(labelsize=font)
        tidy_chart(ax, chart.xlabel, chart.ylabel)

    def _add_events(self, kind: str, times: Array, height: float, font: float) -> None:
        """A row of markers, which is named at its right end."""
        ax, style = self._ax, self._theme.style(EVENT_MARKERS[kind])
        style = {"mec": palette.VERMILLION} | style
        (line,) = ax.plot([], [], ls="", ms=0.62 * font, clip_on=False, **style)
        self._lines.append((line, times, np.full(len(times), height)))
        name = ax.text(
            1, height, style["label"], transform=ax.get_yaxis_transform(), **plain_text()
        )
        name.set(fontsize=0.9 * font, va="center_baseline", color=style["mec"])
        self._event_names.append((name, int(times.min())))

    def _add_legend(self, font: float, flat: bool) -> None:
        handles, labels = self._ax.get_legend_handles_labels()
        legend = self._ax.legend(
            handles,
            [wrapped(label, _LEGEND_WIDTH) for label in labels],
            loc="upper left",
            bbox_to_anchor=(1.33, 1.05)
            if flat
            else (-0.15, -4.2 * font / size_in_points(self._ax)[1]),
            borderaxespad=0,
            labelspacing=0.25 if flat else 0.5,
            frameon=False,
            fontsize=0.92 * font,
        )
        for text in legend.get_texts():
            text.set(**plain_text())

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
