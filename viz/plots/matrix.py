"""The system Ax = b as a matrix."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.markers import CARETDOWNBASE
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from xorsat_nx import FormulaError, Run, sparse
from xorsat_nx.arrays import AnyRun, Formula, Names, System, as_sparse_run, as_system
from xorsat_nx.utils.docstrings import documented
from xorsat_nx.utils.types import Floats, Indices
from xorsat_nx.utils.validation import one_of

from ..style.axes import run_layout, size_in_points
from ..style.curves import EVENT_MARKERS
from ..style.fonts import text_width, typeset
from ..style.palette import BLUE, GREY, INK, SLATE, VERMILLION, WHITE, YELLOW, tint
from ..style.sizes import SMALLEST_TEXT
from ..style.text import marker_labels
from ..style.theme import theme_of
from .chart import PLOT_PARAMETERS, Style, add_legend, chart_axes, draw_line, label_axes, text_size
from .decimation import setting_of
from .staircase import Arrangement, Cells, by_peeling, by_run, places

_SQUARE = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
_MOST_CELLS = 3000  # with more ones, rows or columns, the matrix is an image of densities
_BLOCKS = 240  # along the side of that image
_MOST_MARKERS = 16  # of one kind, from its top to its bottom
# Matplotlib's layouts find the margins of axes with a fixed aspect only step by step.
_LAYOUT_PASSES = 2
_LEAST_PARTED = 4  # points; the side of a cell that can spare a gap
_FLATTEST = 4  # cells are square, unless one side would be this many times as long as the other
# In multiples of the font size: a cell, the largest matrix, the room around it, the least figure.
_CELL = 2.2
_LARGEST = (56, 38)
_MARGINS = (9, 11)
_LEAST = (40, 22)
_SATISFIED = {"marker": "o", "mfc": WHITE}
_VIOLATED = {"marker": "X", "mfc": VERMILLION}


@documented(PLOT_PARAMETERS)
def draw_matrix(
    G_or_run: Formula | AnyRun,
    ax: Axes | None = None,
    *,
    order: str | None = None,
    legend: bool = True,
    title: str | None = None,
) -> Axes:
    """Draw the matrix A of a formula, with its right-hand side b beside it.

    Each row is a clause, each column a variable, and each 1 a filled cell. Negations are folded
    into b. Rows and columns are named if the names fit. With more than 3,000 ones, rows or
    columns the matrix becomes an image, whose shade tells the density of the ones.

    Parameters
    ----------
    G_or_run : networkx.Graph or SparseFormula or Run or sparse.Run
        A formula of any size, or a run on one.
    {ax}
    order : {"given", "peeling", "run"}, optional
        The order of the rows and columns. The default is ``"run"`` for a run, and otherwise the
        formula's own. ``"peeling"`` gathers the 2-core into a block, and the peeled part into a
        triangle. ``"run"`` orders the columns by when they were assigned, and each row by its last
        column. It marks the free choices, the clauses that forced a variable, those that were
        satisfied by luck or violated, and up to 100,000 variables the fatal choice. An image
        has room for only some of these markers, and its legend gives their true number.
    {legend}
    {title}

    Returns
    -------
    {axes}

    See Also
    --------
    draw : Draw the same system as a graph.
    xorsat_nx.equations : Write it as text.

    Examples
    --------
    >>> G = xs.random_formula(30, m=27, seed=1)
    >>> viz.draw_matrix(G, order="peeling").get_title()
    'Peeling leaves a 2-core, n = 30, k = 3, d = 2.7'
    """
    run = as_sparse_run(G_or_run) if isinstance(G_or_run, Run | sparse.Run) else None
    system = as_system(run.formula if run else G_or_run)
    if order is None:
        order = "run" if run else "given"
    if one_of(order, "order", ("given", "peeling", "run")) == "given":
        shown = Arrangement("Matrix", "variables", np.arange(system.n), np.arange(system.m))
    elif order == "peeling":
        shown = by_peeling(system)
    elif run:
        shown = by_run(run)
    else:
        raise FormulaError("order='run' needs a run, such as unit_clause_propagation(G) gives")

    shape = np.maximum([system.n, system.m], 1)
    box = np.maximum(shape, shape.max() / _FLATTEST)
    size = box * min(_CELL, *_LARGEST / box) + _MARGINS
    ax = chart_axes(ax, title, np.maximum(size, _LEAST))
    ax.set(xlabel=shown.xlabel, ylabel="clauses")
    setting = setting_of(system, run.rule if run and order == "run" else None)
    label_axes(ax, f"{shown.subject}, {setting}", title)
    _Matrix(ax, system, shape, box).draw(shown)
    if legend:
        add_legend(ax, below=True)
    for _ in range(_LAYOUT_PASSES):
        run_layout(ax)
    return ax


class _Matrix:
    """The cell in column j and row i reaches from (j, i) to (j + 1, i + 1).

    `shape` counts the columns and the rows, and `box` gives the proportions on the page.
    """

    def __init__(self, ax: Axes, system: System, shape: Indices, box: Floats) -> None:
        self._ax = ax
        self._system = system
        self._shape = shape
        self._theme = theme_of(ax)
        self._is_image = max(len(system.indices), *shape) > _MOST_CELLS
        stretch = box / shape
        ax.set_aspect(stretch[1] / stretch[0])
        # In points. The layout has not run yet, and will take some of the room for labels.
        self._cell = 0.85 * min(size_in_points(ax) / box) * stretch

    def draw(self, shown: Arrangement) -> None:
        ax = self._ax
        system = self._system
        n, m = self._shape
        # b is a fortieth as wide as A, but at least one cell, and stands a little apart.
        b = n + max(1, n / 40) * np.array([0.6, 1.6])  # its left and its right end
        for ends in ((0, n), b):
            ax.axvspan(*ends, fill=False, ec=self._theme(GREY), lw=0.8, clip_on=False, zorder=3)
        if any(shown.core):
            label = "2-core, {1:,}×{0:,}".format(*shown.core)
            style = self._theme.style({"fc": tint(BLUE, 0.15), "ec": BLUE, "zorder": 0})
            ax.add_patch(Rectangle((0, 0), *shown.core, label=label, **style))
        if shown.free is not None:
            self._fill((shown.free, 0), (n, 1), tint(YELLOW, 0.4), "free choice")

        columns = places(shown.variables)[system.indices]
        rows = np.repeat(places(shown.clauses), np.diff(system.indptr))
        label = "density of ones" if self._is_image else "entry 1"
        color = tint(SLATE, 0.8) if shown.diagonal else INK
        self._fill((columns, rows), (n, m), color, label)
        self._fill((0, np.flatnonzero(system.rhs[shown.clauses])), (1, m), color, "_b", b)
        for label, cells in shown.diagonal.items():
            self._fill(cells, (n, m), INK, label)
        for label, cells in shown.further.items():
            self._mark(cells, label)
        if shown.fatal is not None:
            # A triangle that hangs from the top, and so keeps clear of the title.
            style = {**EVENT_MARKERS["fatal"], "color": VERMILLION, "marker": CARETDOWNBASE}
            middle = shown.fatal + 0.5
            draw_line(ax, [middle] * 2, [0, m], lw=1.2, ms=7, markevery=[0], clip_on=False, **style)

        ax.set(xlim=(0, b[1]), ylim=(m, 0), frame_on=False)
        ticks, labels, style = self._ticks(system.variable_names, shown.variables, self._cell[0])
        if style and style["fontsize"] * text_width("\n".join(labels)) > self._cell[0]:
            style["rotation"] = 90
        ax.set_xticks([*ticks, b.mean()], [*labels, "b"], **style)
        ax.get_xticklabels()[-1].set_rotation(0)
        ticks, labels, style = self._ticks(system.clause_names, shown.clauses, self._cell[1])
        ax.set_yticks(ticks, labels, **style)
        for text in (*ax.get_xticklabels(), *ax.get_yticklabels()):
            typeset(text)

    def _fill(
        self, cells: Cells, shape: tuple[int, int], color: str, label: str, ends: Any = None
    ) -> None:
        """Colour some cells of a grid of this shape, which covers A or lies between two `ends`."""
        columns, rows = np.broadcast_arrays(*cells)
        if not len(rows):
            return
        ax = self._ax
        color = self._theme(color)
        n, m = self._shape
        left, right = (0, n) if ends is None else ends
        if self._is_image:
            density = _densities(columns, rows, shape, np.minimum(shape, _BLOCKS))
            # A few crowded blocks, as along a staircase, must not make all others pale.
            full = np.quantile(density[density > 0], 0.97) if min(shape) > 1 else 1
            pixels = np.tile(to_rgba(color), (*density.shape, 1))
            # The power darkens faint blocks, so that single ones show.
            pixels[..., 3] = np.minimum(density / full, 1) ** 0.7
            image: Style = {"interpolation": "none", "origin": "upper", "aspect": ax.get_aspect()}
            ax.imshow(pixels, extent=(left, right, m, 0), zorder=1, label=f"_{label}", **image)
            ax.fill([], [], color=color, label=label)
        else:
            corners = np.column_stack([columns, rows])[:, None] + _SQUARE
            corners = corners * [right - left, m] / shape + [left, 0]
            # Large cells are told apart by a gap, and tiny ones stay visible by an outline. On
            # whole rows or columns, outlines would run together and hide the empty ones.
            outline = color if min(shape) > 1 else "none"
            edge = self._theme.ground if min(self._cell) > _LEAST_PARTED else outline
            squares = PolyCollection(corners, fc=color, ec=edge, lw=0.4, snap=False, label=label)
            ax.add_collection(squares)

    def _mark(self, cells: Cells, label: str) -> None:
        """Put a marker on each cell. An image has room for only some, so two kinds take turns."""
        columns, rows = cells
        is_violated = label == "violated"
        if self._is_image:
            stretch = np.floor(rows / self._shape[1] * _MOST_MARKERS + is_violated / 2)
            kept = np.unique(stretch, return_index=True)[1]
            if len(kept) < len(rows):
                label = f"{label} ({len(kept)} of {len(rows):,} marked)"
            columns, rows = columns[kept], rows[kept]
        if len(rows):
            # A marker grows with the cells, but always shows, and never hides many of them.
            size = np.clip(8 * min(self._cell) / text_size(self._ax), 6, 10)
            style = {"ls": "", "ms": size, "mew": 0.6, "mec": INK, "clip_on": False}
            style |= _VIOLATED if is_violated else _SATISFIED
            draw_line(self._ax, columns + 0.5, rows + 0.5, label=label, **style)

    def _ticks(self, names: Names, order: Indices, room: float) -> tuple[Any, list[str], Style]:
        """A name for each row or column if they are `room` points apart, or else a few counts."""
        if room < SMALLEST_TEXT:
            steps = MaxNLocator(5, steps=[1, 2, 5, 10], integer=True).tick_values(0, len(order))
            ticks = [tick for tick in steps if tick < 0.9 * len(order)]  # leaves room for "b"
            return ticks, [f"{tick:,.0f}" for tick in ticks], {}
        size = np.clip(0.85 * room, SMALLEST_TEXT, text_size(self._ax))
        labels = marker_labels(names[i] for i in order.tolist())
        return np.arange(len(order)) + 0.5, labels, {"fontsize": size}


def _densities(columns: Indices, rows: Indices, shape: tuple[int, int], blocks: Indices) -> Floats:
    """The share of these cells in each block, where the grid is cut into so many blocks."""
    across, down = (
        np.arange(size) * count // size for size, count in zip(shape, blocks, strict=True)
    )
    counts = np.bincount(down[rows] * blocks[0] + across[columns], minlength=blocks.prod())
    return counts.reshape(blocks[::-1]) / np.outer(np.bincount(down), np.bincount(across))
