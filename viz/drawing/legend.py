"""The legend of a drawing."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.path import Path

from ..style.axes import size_in_points
from ..style.fonts import FAMILY, PLAIN, outline, text_width
from ..style.palette import GREY, INK, SLATE, WHITE
from ..style.sizes import DASHES, PARITY_CORNER
from ..style.styles import CLAUSE, NEGATED, PARITIES, STYLES, Style

_HANDLE = 4.2  # font sizes that a legend entry takes beside its text


def add_legend(ax: Axes, used: Iterable[int], negated: bool, parities: Iterable[int] = ()) -> float:
    """Put a legend along the bottom of the axes, and give its height in points."""
    used, sums = set(used), [PARITIES[parity] for parity in sorted(set(parities))]
    entries = {}
    for i in sorted(used | {CLAUSE}):
        if i == CLAUSE and sums:
            entries |= {meaning: STYLES[i]._replace(meaning=meaning) for meaning in sums}
        elif i in used and STYLES[i].meaning:
            entries[STYLES[i].meaning] = STYLES[i]
    if negated:
        entries[NEGATED] = Style("edge", NEGATED, GREY, 1)
    if not entries:
        return 0
    width, height = size_in_points(ax)
    widths = np.array([text_width(meaning) + _HANDLE for meaning in entries])

    def font_size(rows: int) -> float:
        needed = sum(column.max() for column in np.array_split(widths, -(-len(widths) // rows)))
        return float(min(10, width / (needed + 1), max(0.13 * height, 11) / (1.75 * rows)))

    rows = max(range(1, len(entries) + 1), key=lambda rows: font_size(rows) - 0.6 * rows)
    size = font_size(rows)
    legend = ax.legend(
        [_handle(style, size) for style in entries.values()],
        list(entries),
        loc="lower center",
        ncols=-(-len(entries) // rows),
        prop={"family": FAMILY, "size": size},
        labelcolor=INK,
        frameon=False,
        borderaxespad=0,
        handlelength=2,
        handletextpad=0.5,
        columnspacing=1.4,
        labelspacing=0.7,
    )
    for text in legend.get_texts():
        text.set(**PLAIN)
    return size * (1.75 * rows + 1)


def _handle(style: Style, size: float) -> Any:
    line = size / 10
    if style.kind == "edge":
        dashes: Any = (0, DASHES) if style.meaning == NEGATED else "solid"
        return Line2D(
            [],
            [],
            color=style.stroke,
            lw=1.2 * line * style.weight,
            ls=dashes,
            solid_capstyle="butt",
        )
    square = style.kind == "clause"
    marker = Line2D([], [], ls="", marker="s" if square else "o", mfc=style.fill, mec=style.stroke)
    marker.set(
        markersize=(1.15 if square else 1.3) * size, markeredgewidth=0.7 * line * style.weight
    )
    if style.kind == "halo":
        marker.set_markersize(1.55 * size)
        return marker, Line2D([], [], ls="", marker="o", ms=0.85 * size, mfc=WHITE, mec=GREY)
    if style.meaning == PARITIES[1]:
        corner = Path(PARITY_CORNER * np.array([(0, 0), (1, 0), (0, 1), (0, 0)]) - 0.5, closed=True)
        return marker, Line2D([], [], ls="", marker=corner, ms=1.15 * size, mfc=SLATE, mew=0)
    if not style.badge:
        return marker
    sign = outline(style.badge, True)
    extent = 1.7 * size * float(np.abs(sign.vertices).max())
    return marker, Line2D([], [], ls="", marker=sign, markersize=extent, mfc=style.ink, mew=0)
