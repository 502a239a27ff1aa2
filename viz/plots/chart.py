"""The axes, the title and the labels that all plots share."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any, TypeAlias, TypeVar

import numpy as np
from matplotlib import colormaps, rcParams
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.font_manager import FontProperties
from matplotlib.ticker import AutoLocator

from xorsat_nx import FormulaError
from xorsat_nx.utils.wording import brief

from ..style.axes import checked_axes, size_in_points, tidy_chart
from ..style.curves import THRESHOLD
from ..style.fonts import text_width
from ..style.palette import INK, SLATE, WHITE, is_dark
from ..style.sizes import SMALLEST_TEXT
from .legend import add_legend
from .placement import readable_size

Value = TypeVar("Value")
Style: TypeAlias = dict[str, Any]  # keywords for matplotlib

TIME, DEGREE = "time θ = t / n", "average degree d"

PLOT_PARAMETERS = {
    "legend": """legend : bool, default True
    Whether to add a legend. Panels in one row share a legend if they have an entry in common.""",
    "title": """title : str, optional
    A title in place of the one that describes the plot. An empty string gives no title.""",
    "axes": """matplotlib.axes.Axes
    The axes with the plot.""",
    "k": """k : int
    The clause length, at least 3.""",
}


def chart_axes(ax: Axes | None, title: str | None) -> Axes:
    """The axes to draw on. Call this after all other checks, so that an error leaves no figure."""
    if not isinstance(title, str | None):
        raise FormulaError(f"title must be a string or None, not {brief(title)}")
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.figure(figsize=(7, 4.6), layout="constrained").add_subplot()
    if is_dark(checked_axes(ax).get_facecolor()):
        ax.set_facecolor(WHITE)
    return ax


def series(values: Sequence[Value]) -> list[tuple[Value, str, str]]:
    """A colour and a marker for each value of an ordered parameter.

    They come from a ramp, since each colour of the palette has its meaning already.
    """
    colors = colormaps["viridis"](np.linspace(0.05, 0.75, len(values)))
    return list(zip(values, map(to_hex, colors), cycle("os^Dv"), strict=False))


def text_size(ax: Axes) -> float:
    """The size of labels in points, which is smaller on small axes."""
    width, height = size_in_points(ax)
    if spec := ax.get_subplotspec():
        # The cell of the grid is equal for all panels, whatever the layout has done so far.
        rows, columns = spec.get_gridspec().get_geometry()
        cell = np.array([len(spec.colspan) / columns, len(spec.rowspan) / rows])
        width, height = 0.77 * cell * ax.figure.bbox.size * 72 / ax.figure.dpi
    return float(np.clip(min(width / 28, height / 20), 7.5, 10))


def mark_threshold(ax: Axes, d: float, name: str, color: str = SLATE, marker: str = "") -> None:
    """Draw a vertical line at the degree d. At its top stands the name, or d_name for a word."""
    text = f"$d_{{\\mathrm{{{name}}}}}$" if name.isalpha() else name
    line = ax.axvline(
        d, 0, 0.97 if marker else 1, **{**THRESHOLD, "color": color, "label": f"_threshold {name}"}
    )
    line.set(marker=marker, markevery=[1], markersize=0.5 * text_size(ax))
    ax.annotate(
        text,
        (d, 1),
        (-4 if marker else -2, -1),
        xycoords=ax.get_xaxis_transform(),
        textcoords="offset points",
        ha="right",
        va="top",
        fontsize=readable_size(text, text_size(ax)),
        color=INK,
    )


def finish(
    ax: Axes, description: str, xlabel: str, ylabel: str, legend: bool, title: str | None
) -> Axes:
    """Label the axes in sizes that fit them, and never above those of the user's style."""
    width, size = 1.1 * size_in_points(ax)[0], text_size(ax)
    is_small = size < 9
    tidy_chart(ax, xlabel, ylabel)
    for axis in (ax.xaxis, ax.yaxis):
        axis.label.set_fontsize(_within_style(rcParams["axes.labelsize"], size))
        tick_size = _within_style(rcParams["xtick.labelsize"], size - 0.5 if is_small else size)
        axis.set_tick_params(which="both", labelsize=tick_size)
        if is_small:  # so that the labels fit matplotlib's default margins
            axis.labelpad = 2
            if isinstance(locator := axis.get_major_locator(), AutoLocator):
                locator.set_params(steps=[1, 2, 5, 10])  # a step of 2.5 needs one more digit
            axis.set_tick_params(length=2, pad=1.5)
    title_size = _within_style(rcParams["axes.titlesize"], 1.2 * size)
    if title is None:
        title_size = max(min(title_size, width / text_width(description)), min(title_size, size))
        title = _broken_at_commas(description, width / title_size + 1e-6)
    ax.set_title(title, fontsize=title_size, pad=4 if is_small else None)
    if legend:
        add_legend(ax, _within_style(rcParams["legend.fontsize"], size - 0.5))
    return ax


def _broken_at_commas(text: str, width: float) -> str:
    first, *parts = text.split(", ")
    lines = [first]
    for part in parts:
        if text_width(f"{lines[-1]}, {part}") > width:
            lines.append(part)
        else:
            lines[-1] += f", {part}"
    return ",\n".join(lines)


def _within_style(setting: float | str, size: float) -> float:
    wanted = FontProperties(size=setting).get_size_in_points()
    return max(SMALLEST_TEXT, min(size, wanted))
