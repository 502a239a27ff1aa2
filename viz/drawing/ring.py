"""The diagram of a toxic cycle: a ring of equations, and the path by which a choice reached it.

A square is joined to exactly the variables of its equation. The values that shortened its clause
are told in words. The full form has the names inside the markers. The compact form has small
markers, and sums up clauses until it fits.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xorsat_nx.arrays import System
from xorsat_nx.utils.types import Bits

from ..layouts.geometry import Places
from ..scenes.conflicts import claim_text
from ..style import palette, styles
from ..style.text import clause_name, short_equation, variable_name
from .diagram import (
    LARGEST_SCALE,
    LINE,
    SMALL_MARKER,
    Diagram,
    Mark,
    PlacedText,
    beside,
    extent_of,
    marker_around,
)

_MOST_SQUARES = 20
_FEWEST_SQUARES = 4  # that a longer ring is summed up to
_MOST_VALUES = 3  # the lines under an equation
_STRETCHES = (1, 1.4, 2)  # the width of a full ring over its height, in the order of preference
# Lengths are in font sizes.
_FULL_EDGE = 2.8  # what shows of an edge between two large markers
_COMPACT_STEP = 3.1  # from a small marker to the next
_AROUND_SUM = 3.0  # kept free above and below the middle of the ring, for "0 = 1"
_SUM_SHAPE = 1.8  # to the sides, a full ring keeps this many times as much free
_GAP = 0.6  # between two texts


class _Square(NamedTuple):
    """A clause of the cycle or of the path, or else the sum of several in a row."""

    clauses: list[int]
    ends: list[int]  # the variable before it, and the one after it
    side: int  # the right-hand side of the equation between these two


@dataclass(frozen=True, eq=False)
class Ring:
    """A toxic cycle. That of a conflict has a `path` and a `violated` clause, and shows values."""

    system: System
    cycle: list[int]  # variable, clause, variable, clause, ...
    values: Bits  # of the variables that shortened its clauses; with a `path`, of all
    path: list[int] | None = None  # from the choice to the cycle's first variable, as in `cycle`
    violated: int | None = None

    def forms(self, room: complex) -> Iterator[Diagram]:
        """The full form, and then the compact form with ever fewer words and squares."""
        length = len(self.cycle) // 2
        squares = self._on_ring(_MOST_SQUARES)
        path = self._on_path(keeps_ends=True)
        marker = marker_around(name for square in squares + path for name in self._names(square))
        if marker and length <= _MOST_SQUARES:
            ovals = (self._diagram(squares, path, marker, stretch) for stretch in _STRETCHES)
            yield max(ovals, key=lambda oval: min(oval.scale_in(room), LARGEST_SCALE))

        path = self._on_path(keeps_ends=False)
        yield self._diagram(squares, path, SMALL_MARKER)
        for most in range(min(length, _MOST_SQUARES), min(length, _FEWEST_SQUARES) - 1, -1):
            diagram = self._diagram(self._on_ring(most), path, SMALL_MARKER, tells_values=False)
            yield diagram

        # Long names leave no room for the equations beside the ring, so they go below it in pairs.
        *equations, total = diagram.texts
        bare = replace(diagram, texts=[total])
        foot = 1j * (bare.box()[0].imag - _GAP)
        listed = []
        for i, text in enumerate(equations):
            row, column = divmod(i, 2)
            at = foot + complex(1 if column else -1, -LINE * row)
            listed.append(text._replace(at=at, align="left" if column else "right"))
        yield replace(bare, texts=[total, *listed])
        yield bare  # the corners still tell the equations

    def _on_ring(self, most: int) -> list[_Square]:
        """Keep the clauses nearest to the violated clause and the first variable; sum the rest."""
        clauses = self.cycle[1::2]
        at = np.arange(len(clauses))
        distance = at.astype(float)
        if self.violated is not None:
            gap = np.abs(at - clauses.index(self.violated))
            # The first variable lies half a step before the first clause, and after the last.
            distance = np.min([gap, len(at) - gap, at + 0.5, at[::-1] + 0.5], axis=0)
        nearest = np.argsort(distance, kind="stable")
        for count in range(most, 0, -1):
            kept = np.isin(at, nearest[:count])
            starts = np.flatnonzero(kept | np.append(True, kept[:-1])).tolist()
            if len(starts) <= most:
                break
        return self._squares([*self.cycle, self.cycle[0]], [*starts, len(clauses)])

    def _on_path(self, keeps_ends: bool) -> list[_Square]:
        """One square, or else the first clause, the sum of those in between, and the last."""
        path = self.path or []
        length = len(path) // 2
        bounds = {0, 1, length - 1, length} if keeps_ends and length else {0, length}
        return self._squares(path, sorted(bounds))

    def _squares(self, walk: list[int], bounds: list[int]) -> list[_Square]:
        """Cut a walk of variable, clause, ..., variable after so many clauses as `bounds` says."""
        squares = []
        for start, stop in pairwise(bounds):
            clauses = walk[2 * start + 1 : 2 * stop : 2]
            ends = [walk[2 * start], walk[2 * stop]]
            # The sum of the clauses, with the values of all but the two ends on the right.
            others = np.concatenate([*map(self.system.row, clauses), ends])
            side = int(self.system.rhs[clauses].sum() + self.values[others].sum()) % 2
            squares.append(_Square(clauses, ends, side))
        return squares

    def _names(self, square: _Square) -> tuple[str, str]:
        """The name of the variable before the square, and that of the square."""
        first, *others = square.clauses
        name = f"+{len(square.clauses):,}" if others else clause_name(self.system, first)
        return variable_name(self.system, square.ends[0]), name

    def _equation(self, square: _Square) -> str:
        return short_equation([variable_name(self.system, x) for x in square.ends], square.side)

    def _substituted(self, square: _Square) -> list[PlacedText]:
        """The lines "with x3 = 1", "and x7 = 0", ... of a single clause, yet to be placed."""
        if len(square.clauses) > 1:
            return []
        others = [x for x in self.system.row(square.clauses[0]).tolist() if x not in square.ends]
        claims = [claim_text(self.system, (x, int(self.values[x]))) for x in others]
        if len(claims) > _MOST_VALUES:
            claims[_MOST_VALUES - 1 :] = [f"{len(claims) - _MOST_VALUES + 1:,} more"]
        return [
            PlacedText(0, f"{'and' if i else 'with'} {claim}", color=palette.SLATE)
            for i, claim in enumerate(claims)
        ]

    def _variable(self, x: int, at: complex, name_shift: complex) -> Mark:
        mark = Mark(variable_name(self.system, x), at, styles.TOXIC_VARIABLE, name_shift=name_shift)
        if self.path is None:
            return mark
        halo = styles.CHOICE if x == self.path[0] else styles.NO_HALO
        return mark._replace(style=styles.ASSIGNED[self.values[x]], halo=halo)

    def _diagram(
        self,
        squares: list[_Square],
        path: list[_Square],
        marker: float,
        stretch: float = 1,
        tells_values: bool = True,
    ) -> Diagram:
        """The nodes go clockwise from the first variable, which is on the left."""
        diagram = Diagram(marker)
        count = len(squares)
        names = [extent_of(self._names(square)[0]) for square in squares]
        notes = [self._substituted(square) if tells_values else [] for square in squares]
        places, outwards = _oval(2 * count, stretch)
        if diagram.is_full:
            step = marker + _FULL_EDGE
            inner = marker / 2
            least = inner + _AROUND_SUM * max(1, _SUM_SHAPE / stretch)
        else:  # the names of the variables stand inside the ring, and must not meet each other
            # The texts of neighbouring squares need more room where the ring is flatter.
            step = max(_COMPACT_STEP, 0.22 * count) + 0.5 * LINE * max(map(len, notes))
            widest = max(name.real for name in names)
            inner = widest + marker
            apart = marker + LINE + (widest + _GAP) / 2 / np.sin(np.pi / count)
            least = max(inner + _AROUND_SUM, apart)
        radius = max(least, step / abs(np.diff(places)).min())
        places = radius * places

        for square, name, at, way in zip(squares, names, places[::2], outwards[::2], strict=True):
            # Near the top and the bottom a name stays centred, clear of its neighbours.
            reach = complex(name.real * way.real * abs(way.real), name.imag * way.imag) / 2
            shift = 0 if diagram.is_full else -diagram.clearance * way - reach
            diagram.add_variable(self._variable(square.ends[0], at, shift))
        for i, square in enumerate(squares):
            mark = self._clause(diagram, square, notes[i], places[2 * i + 1], outwards[2 * i + 1])
            diagram.add_clause(mark, dict.fromkeys((i, (i + 1) % count), styles.TOXIC_EDGE))
        self._add_path(diagram, path, places[0])

        # The sum takes half of the width that is free inside the ring.
        size = float(np.clip((stretch * radius - inner) / extent_of("0 = 1").real, 1.1, 3))
        diagram.texts.append(PlacedText(0, "0 = 1", size, palette.VERMILLION, "center", bold=True))
        if diagram.is_full and radius - inner > size + LINE:
            below = -1j * (0.6 * size + 0.8)
            diagram.texts.append(PlacedText(below, "their sum", 1, palette.SLATE, "center"))
        return diagram

    def _clause(
        self, diagram: Diagram, square: _Square, notes: list[PlacedText], at: complex, way: complex
    ) -> Mark:
        """Write a square's equation and notes outside the ring, and give its mark."""
        style = styles.TOXIC_CLAUSE
        color = palette.INK
        if len(square.clauses) > 1:
            style = styles.OMITTED
        elif self.path is not None and self.values[square.ends].sum() % 2 != square.side:
            style = styles.VIOLATED
            color = palette.VERMILLION
        name = self._names(square)[1]
        lines = [PlacedText(0, self._equation(square), diagram.text_size, color), *notes]
        if diagram.is_full:
            diagram.texts += _stacked(lines, at, way, diagram.clearance)
            return Mark(name, at, style, side=square.side)
        # The name of a small marker stands above the equation.
        heading, *lines = _stacked([PlacedText(0, name), *lines], at, way, diagram.clearance)
        diagram.texts += lines
        return Mark(name, at, style, side=square.side, name_shift=heading.at - at)

    def _add_path(self, diagram: Diagram, squares: list[_Square], at: complex) -> None:
        """Add the path in a row, backwards from the ring's first variable, which is `at`."""
        after = 0
        for square in reversed(squares):
            variable, name = self._names(square)
            if diagram.is_full:
                equation = PlacedText(0, self._equation(square), diagram.text_size)
                # The equation ends before the ring begins.
                step = (extent_of(equation.text, equation.size).real + diagram.marker) / 2
                shift = 0j
                diagram.texts += _stacked([equation], at - step, 1j, diagram.clearance)
                diagram.texts += _stacked(
                    self._substituted(square), at - step, -1j, diagram.clearance
                )
            else:
                step = max(_COMPACT_STEP - _GAP, extent_of(variable + name).real / 2 + _GAP)
                shift = 1j * (diagram.clearance + LINE / 2)
            before = diagram.add_variable(self._variable(square.ends[0], at - 2 * step, shift))
            style = styles.CLAUSE if len(square.clauses) == 1 else styles.OMITTED
            mark = Mark(name, at - step, style, side=square.side, name_shift=shift)
            diagram.add_clause(mark, {before: styles.EDGE, after: styles.FORCES})
            at -= 2 * step
            after = before


def _oval(count: int, stretch: float) -> tuple[Places, Places]:
    """Evenly spaced places on an ellipse of height 2, and the direction outwards at each."""
    circle = -np.exp(np.linspace(0, -2j * np.pi, 361))  # clockwise from the left
    outline = stretch * circle.real + 1j * circle.imag
    travelled = np.append(0, abs(np.diff(outline)).cumsum())
    places = np.interp(np.arange(count) / count * travelled[-1], travelled, outline)
    normals = places.real / stretch**2 + 1j * places.imag
    return places, normals / abs(normals)


def _stacked(lines: list[PlacedText], at: complex, way: complex, clear: float) -> list[PlacedText]:
    """Centre lines below one another, in a box that begins `clear` away from a node."""
    extents = [extent_of(line.text, line.size) for line in lines]
    box = complex(max((each.real for each in extents), default=0), sum(extents).imag)
    top = at + beside(box, way, clear) + 0.5j * box.imag
    placed = []
    for line, extent in zip(lines, extents, strict=True):
        placed.append(line._replace(at=top - 0.5j * extent.imag, align="center"))
        top -= 1j * extent.imag
    return placed
