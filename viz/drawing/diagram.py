"""Diagrams of proofs, whose nodes and texts are placed by hand and scale together.

Lengths are in multiples of the smallest font size of a diagram, and places are complex numbers.
A picture offers several diagrams, the fullest first, and the first that fits the axes is drawn.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import NamedTuple, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection, LineCollection

from xorsat_nx.arrays import Names, NumberedGraph, System
from xorsat_nx.utils.compressed_rows import pointers
from xorsat_nx.utils.errors import warn
from xorsat_nx.utils.types import Bits, Floats

from ..layouts.geometry import as_pairs
from ..scenes.scene import Scene
from ..style import palette, styles
from ..style.axes import checked_axes, size_in_points
from ..style.fonts import text_width
from ..style.sizes import LARGEST_PICTURE, MARKER_SHARE, SMALLEST_TEXT, SQUARE_SIDE
from .canvas import Canvas
from .figure import LegendAndTitle, Refit, axes_for, frame_box
from .labels import Labels

SMALL_MARKER = 1.5  # the diameter of a marker whose name stands beside it
DOT = 0.72  # the diameter of a dot in a table
_WIDEST_INSIDE = 4.0  # the width of the longest name that goes inside a marker
# In points. A larger marker would have its value on its rim.
_LARGEST_SMALL_MARKER = 11.5
# On large axes a diagram counts as fitting only if its text has at least this many points.
_LIKED_FONT = 7.0
_LARGEST_FONTS = (7.5, 10.0)  # points, on narrow and on wide axes
_LEGEND_ROW = 12  # points
_HINTING = 1.06  # small text can grow by this much where it is fitted to pixels
_MARGIN = 0.3 + 0.5j
_ALIGNED_AT = {"left": 0, "center": 0.5, "right": 1}


@dataclass(frozen=True)
class Note:
    """A line of text."""

    at: complex
    text: str
    size: float = 1
    color: str = palette.INK
    align: str = "center"
    bold: bool = False
    turn: complex = 1  # the direction of writing

    @cached_property
    def extent(self) -> complex:
        """The width and the height."""
        return self.size * complex(_HINTING * text_width(self.text, self.bold), 1.2)

    def corners(self) -> list[complex]:
        """The corners of the box around the text."""
        width, height, start = self.extent.real, self.extent.imag, _ALIGNED_AT[self.align]
        return [
            self.at + self.turn * complex((x - start) * width, y * height)
            for x in (0, 1)
            for y in (-0.5, 0.5)
        ]


class Mark(NamedTuple):
    """A variable or a clause at one place. The same node may be marked at several."""

    name: str
    at: complex
    style: int
    halo: int = styles.NO_HALO
    parity: int = 0  # for a clause, the sum of its remaining literals
    diameter: float = np.nan  # if it is not that of the other markers


class Line(NamedTuple):
    """A straight line that is no edge of the formula."""

    start: complex
    end: complex
    color: str
    width: float


@dataclass
class Diagram:
    """What is drawn where. Edges are known by the positions of their clause and their variable."""

    marker: float  # the diameter of the markers
    variables: list[Mark] = field(default_factory=list)
    clauses: list[Mark] = field(default_factory=list)
    edges: dict[tuple[int, int], tuple[int, bool]] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    dots: list[tuple[complex, int]] = field(default_factory=list)  # each has a variable's style
    explained: tuple[styles.Style, ...] = ()  # further lines of the legend
    labels: Labels | bool = False  # names for which the canvas finds a place

    def add_variable(self, mark: Mark) -> int:
        """Add a variable, and give its position in `variables`."""
        self.variables.append(mark)
        return len(self.variables) - 1

    def add_clause(
        self, mark: Mark, system: System, a: int, ends: dict[int, tuple[int, int]], values: Bits
    ) -> None:
        """Add the clause a with its edges and its parity.

        `ends` gives each variable that is drawn its position in `variables` and the style of its
        edge. The clause's other variables are substituted by their `values`, and so are those with
        a faint edge. The parity is then the same in every picture of that moment.
        """
        start, stop = system.indptr[a : a + 2]
        signs = np.zeros(stop - start) if system.negated is None else system.negated[start:stop]
        parity = int(system.rhs[a])
        for x, sign in zip(system.row(a).tolist(), signs.tolist(), strict=True):
            parity ^= int(sign if x in ends and ends[x][1] != styles.FAINT else values[x])
            if x in ends:
                self.edges[len(self.clauses), ends[x][0]] = ends[x][1], bool(sign)
        self.clauses.append(mark._replace(parity=parity))

    def add_sum(self, mark: Mark, ends: dict[int, int]) -> None:
        """Add a square that stands for several clauses, with the style of each of its edges."""
        self.edges |= {(len(self.clauses), x): (style, False) for x, style in ends.items()}
        self.clauses.append(mark)

    def restyle_clauses(self, replacements: dict[int, int]) -> None:
        """Give the clauses of some styles another."""
        self.clauses = [
            mark._replace(style=replacements.get(mark.style, mark.style)) for mark in self.clauses
        ]

    def write_names_inside(self) -> None:
        """Write the name of each node into its marker."""
        for mark in (*self.variables, *self.clauses):
            self.notes.append(Note(mark.at, mark.name, color=styles.STYLES[mark.style].ink))

    def box(self) -> tuple[complex, complex]:
        """The lower left and the upper right corner of all that is drawn."""
        reach = (0.75 * self.marker + 0.2) * (1 + 1j)  # with a halo or a badge
        marks = np.array([mark.at for mark in (*self.variables, *self.clauses)], complex)
        others = [corner for note in self.notes for corner in note.corners()]
        others += [end for line in self.lines for end in line[:2]]
        points = as_pairs(np.concatenate([marks - reach, marks + reach, others]))
        return complex(*points.min(axis=0)) - _MARGIN, complex(*points.max(axis=0)) + _MARGIN

    @property
    def extent(self) -> complex:
        """The width and the height."""
        low, high = self.box()
        return high - low

    def scene(self) -> tuple[NumberedGraph, Scene]:
        """The nodes and edges as a formula of their own, and their styles."""
        edges, marks = dict(sorted(self.edges.items())), [*self.variables, *self.clauses]
        rows, columns = np.array(list(edges), np.int32).reshape(-1, 2).T
        looks, negated = np.array(list(edges.values()), np.int8).reshape(-1, 2).T
        parities = np.array([mark.parity for mark in self.clauses], np.uint8)
        signs = np.bincount(rows, negated, len(parities))
        system = System(
            len(self.variables),
            pointers(np.bincount(rows, minlength=len(parities))),
            columns.copy(),
            ((parities + signs) % 2).astype(np.uint8),
            negated.astype(np.uint8),
            Names("", [mark.name for mark in self.variables]),
            Names("", [mark.name for mark in self.clauses]),
        )
        return NumberedGraph(system), Scene(
            np.array([mark.style for mark in marks], np.int8),
            np.array([mark.halo for mark in marks], np.int8),
            np.column_stack([looks, looks]),
            parities,
            explained=self.explained,
        )


def marker_around(names: Iterable[str]) -> float | None:
    """The diameter of markers that hold these names, or None if some name is too long."""
    widest = max(map(text_width, names))
    return max(2.8, widest / 0.76) if widest <= _WIDEST_INSIDE else None


@dataclass(frozen=True)
class Room:
    """The width and height that a diagram may take, if its smallest text is to be legible."""

    width: float
    height: float

    @property
    def equation_size(self) -> float:
        """Equations are larger than names, unless room is short."""
        return 1.2 if min(self.width / 1.5, self.height) >= 34 else 1

    def zoom(self, extent: complex) -> float:
        """By how much something of this extent could grow. Below 1, it does not fit."""
        return min(self.width / extent.real, self.height / extent.imag)


Offers: TypeAlias = Callable[[Room], Iterable[Diagram]]


def draw_diagram(
    offers: Offers, ax: Axes | None, surround: LegendAndTitle, headline: str, detail: str = ""
) -> Axes:
    """Draw the first of the offered diagrams that fits, with its title and its legend."""
    if ax is not None:
        _fit(offers, checked_axes(ax), surround, headline, detail)
        return ax
    # The legend may need a row more than a new figure keeps for it.
    diagram, font = _first_that_fits(offers, 72 * np.array(LARGEST_PICTURE) - [0, _LEGEND_ROW])
    size = (font * diagram.extent + 1j * _LEGEND_ROW) / 72
    axes = axes_for(None, (size.real, size.imag))
    _fit(lambda _: [diagram], axes, surround, headline, detail)
    Refit(axes, partial(_fit, offers, axes, surround, headline, detail)).install()
    return axes


def _fit(offers: Offers, ax: Axes, surround: LegendAndTitle, headline: str, detail: str) -> None:
    surround.add(ax, *Diagram(1).scene(), headline, detail)  # a title can shrink the axes
    below = 0.0
    for _ in range(4):  # the legend depends on the diagram, and takes some of its room
        diagram, _ = _first_that_fits(offers, _room_above(ax, below))
        kept, below = below, surround.add(ax, *diagram.scene(), headline, detail)
        if below <= kept:
            break
    _, font = _first_that_fits(lambda _: [diagram], _room_above(ax, below))
    if font < SMALLEST_TEXT:
        warn(
            f"the axes are too small for this proof at {SMALLEST_TEXT:g} pt, so its texts may "
            "overlap; draw it on larger axes"
        )
    _paint(diagram, ax, font, below)


def _room_above(ax: Axes, below: float) -> Floats:
    return np.asarray(np.maximum(size_in_points(ax) - [0, below], 1))


def _first_that_fits(offers: Offers, points: Floats) -> tuple[Diagram, float]:
    """A diagram and its font size. If none fits, it is the one that comes nearest."""
    least = float(np.clip(min(points / [65, 55]), SMALLEST_TEXT, _LIKED_FONT))
    largest = float(np.clip(points[0] / 36, *_LARGEST_FONTS))
    room, tried = Room(*(points / least).tolist()), []
    for diagram in offers(room):
        tried.append((diagram, min(least * room.zoom(diagram.extent), largest)))
        if tried[-1][1] >= least:
            return tried[-1]
    return max(tried, key=lambda each: each[1])


def _paint(diagram: Diagram, ax: Axes, font: float, below: float) -> None:
    low, high = diagram.box()
    # The data lie within [-1, 1] as those of a layout do, so that the two can share axes.
    unit = 2 / max((high - low).real, (high - low).imag)

    def to_data(places: Iterable[complex]) -> Floats:
        return as_pairs((np.array(list(places), complex) - (low + high) / 2) * unit)

    frame_box(ax, 2 * to_data([high])[0], below, font / unit)
    (factor_graph, scene), marks = diagram.scene(), [*diagram.variables, *diagram.clauses]
    points, spacing = to_data(mark.at for mark in marks), diagram.marker / MARKER_SHARE
    diameters = font * np.array([mark.diameter for mark in marks])
    if diagram.marker == SMALL_MARKER:
        diameters[:] = min(font * SMALL_MARKER, _LARGEST_SMALL_MARKER)
        spacing *= 1.5  # the canvas gives a halo only the room that the spacing leaves
    diameters[len(diagram.variables) :] *= SQUARE_SIDE
    canvas = Canvas(
        ax, factor_graph, points, labels=diagram.labels, unit=spacing * unit, areas=diameters**2
    )
    canvas.legend_height = below
    for note in diagram.notes:
        canvas.note(
            to_data([note.at])[0],
            note.text,
            note.size / spacing,
            ha=note.align,
            va="center_baseline",
            color=note.color,
            rotation=np.angle(note.turn, deg=True),
            rotation_mode="anchor",
            fontweight="bold" if note.bold else "normal",
        )
    if diagram.lines:
        lines = LineCollection([to_data(line[:2]) for line in diagram.lines], label="_lines")
        lines.set(color=[line.color for line in diagram.lines], capstyle="butt", zorder=0.5)
        lines.set_linewidth([font * line.width for line in diagram.lines])
        canvas.add(lines)
    if diagram.dots:
        looks = [styles.STYLES[style] for _, style in diagram.dots]
        places = to_data(at for at, _ in diagram.dots)
        dots = EllipseCollection(
            DOT * unit, DOT * unit, 0, units="xy", offsets=places, offset_transform=ax.transData
        )
        dots.set(facecolor=[look.fill for look in looks], edgecolor=[look.stroke for look in looks])
        dots.set(linewidth=0.13 * font, label="_dots", zorder=2)
        canvas.add(dots)
    canvas.show(scene)
    canvas.resize()
