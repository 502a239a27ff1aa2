"""The diagram of a proof: nodes and texts that are placed by hand and scale together.

Lengths are in multiples of the diagram's smallest font size, and places are complex numbers.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ..layouts.geometry import as_pairs
from ..scenes.scene import Scene
from ..style import palette, styles
from ..style.fonts import text_width
from ..style.sizes import LABEL_SHARE

SMALL_MARKER = 1.5  # the diameter of a marker whose name stands beside it
_TINY_MARKER = 0.4  # between smaller ones, plain edges would be too faint to print
LARGE_TEXT = 1.2  # the size of the equations in a full form; in a compact form it is 1
LARGEST_SCALE = 1.9  # a diagram's text grows to at most this many times the least that fits
_LEAST_FULL_MARKER = 2.8  # it holds a name of three letters
LINE = 1.25  # the height of a line of text
_WIDEST_INSIDE = 4.0  # the width of the longest name that goes inside a marker
_HINTING = 1.06  # small text can grow by this much where it is fitted to pixels
_MARGIN = 0.3 + 0.4j


def extent_of(text: str, size: float = 1, bold: bool = False) -> complex:
    """The width and the height of a line of text."""
    return size * complex(_HINTING * text_width(text, bold), LINE)


def beside(extent: complex, way: complex, clear: float) -> complex:
    """From a node to the middle of a box that begins `clear` away in the direction `way`."""
    # The box is centred only where the direction is nearly level or upright.
    right, up = np.clip([1.25 * way.real, 1.25 * way.imag], -0.5, 0.5)
    return clear * way + complex(right * extent.real, up * extent.imag)


def marker_around(names: Iterable[str]) -> float | None:
    """The diameter of markers that hold these names, or None if some name is too long."""
    widest = max(map(text_width, names))
    return max(_LEAST_FULL_MARKER, widest / LABEL_SHARE) if widest <= _WIDEST_INSIDE else None


class PlacedText(NamedTuple):
    """A line of text."""

    at: complex
    text: str
    size: float = 1
    color: str = palette.INK
    align: str = "left"
    bold: bool = False
    upright: bool = False

    def corners(self) -> list[complex]:
        """Two opposite corners of the box around the text."""
        extent = extent_of(self.text, self.size, self.bold)
        start = (
            -extent.real * {"left": 0, "center": 0.5, "right": 1}[self.align] - 0.5j * extent.imag
        )
        return [self.at + (1j if self.upright else 1) * end for end in (start, start + extent)]


class Mark(NamedTuple):
    """A variable or a clause at one place. The same node may be marked at several."""

    name: str
    at: complex
    style: int
    halo: int = styles.NO_HALO
    side: int = 0  # for a clause, the right-hand side of its equation
    name_shift: complex | None = 0  # to the middle of the name; None to let it find a place
    diameter: float | None = None  # if it is not that of the other markers


class Stroke(NamedTuple):
    """A straight line that is no edge of the formula."""

    start: complex
    end: complex
    color: str
    width: float


@dataclass
class Diagram:
    """What is drawn where."""

    marker: float = SMALL_MARKER  # the diameter of the markers
    variables: list[Mark] = field(default_factory=list)
    clauses: list[Mark] = field(default_factory=list)
    # The positions of each edge's ends in `variables` and in `clauses`, and its style.
    edges: list[tuple[int, int, int]] = field(default_factory=list)
    texts: list[PlacedText] = field(default_factory=list)
    strokes: list[Stroke] = field(default_factory=list)
    dots: list[tuple[complex, int]] = field(default_factory=list)  # each has a variable's style
    explained: list[styles.Style] = field(default_factory=list)  # further lines of the legend

    @property
    def is_full(self) -> bool:
        """Whether this is the full form, whose markers are large enough to hold their names."""
        return self.marker > SMALL_MARKER

    @property
    def text_size(self) -> float:
        """The size of the equations."""
        return LARGE_TEXT if self.is_full else 1

    @property
    def clearance(self) -> float:
        """From the middle of a marker to a text beside it, past its halo and its badge."""
        return 0.8 * self.marker

    @property
    def marks(self) -> list[Mark]:
        """The variables and then the clauses."""
        return [*self.variables, *self.clauses]

    def add_variable(self, mark: Mark) -> int:
        """Add a variable, and give its position in `variables`."""
        self.variables.append(mark)
        return len(self.variables) - 1

    def add_clause(self, mark: Mark, ends: dict[int, int]) -> None:
        """Add a clause. `ends` maps the positions of its variables to the styles of its edges."""
        self.edges += [(x, len(self.clauses), style) for x, style in ends.items()]
        self.clauses.append(mark)

    def box(self) -> tuple[complex, complex]:
        """The lower left and the upper right corner of all that is drawn."""
        reach = 0.75 * self.marker * (1 + 1j)  # with a halo or a badge
        places = [mark.at + way for mark in self.marks for way in (reach, -reach)]
        names = [
            PlacedText(mark.at + mark.name_shift, mark.name, align="center")
            for mark in self.marks
            if mark.name_shift
        ]
        places += [corner for text in (*self.texts, *names) for corner in text.corners()]
        places += [end for stroke in self.strokes for end in stroke[:2]]
        points = as_pairs(np.array(places))
        return complex(*points.min(axis=0)) - _MARGIN, complex(*points.max(axis=0)) + _MARGIN

    def scale_in(self, room: complex) -> float:
        """The factor by which the diagram can grow until it fills this width or this height."""
        low, high = self.box()
        return min(room.real / (high - low).real, room.imag / (high - low).imag)

    def scene(self) -> Scene:
        """The styles of the nodes and edges."""
        scene = Scene(
            np.array([mark.style for mark in self.marks], int),
            np.array([mark.halo for mark in self.marks], int),
            np.array([(style, style) for _, _, style in self.edges], int).reshape(-1, 2),
            np.array([mark.side for mark in self.clauses], np.uint8),
            explained=tuple(self.explained),
        )
        if self.marker < _TINY_MARKER:
            scene.halves[:] = len(styles.STYLES)
            return replace(scene, own_styles=(styles.Style("edge", "", palette.SLATE, 4),))
        return scene
