"""Diagrams of a chain of forced values that ends in a violated clause."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from xorsat_nx.arrays import NO_CLAUSE, Claim
from xorsat_nx.utils.wording import counted

from ..scenes.conflicts import Chain, Row
from ..style import palette, styles
from ..style.fonts import text_width
from ..style.text import clause_name, variable_name
from .diagram import SMALL_MARKER, Diagram, Mark, Note, Room, marker_around

_MOST_ROWS = 30
# The numbers of rows that are tried for a chain that must be shortened.
_ROWS_OF_END = (16, 14, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3)


class _Variant(NamedTuple):
    size: float  # the font size of the equations
    names_inside: bool = False  # whether the names are in the markers, or beside small ones
    origins: bool = False  # whether each equation has the clause that it comes from below it
    conclusions: bool = True  # whether each row ends with what follows, as its marker shows too


class ChainDiagrams:
    """The diagrams of one chain, from the fullest to the shortest."""

    def __init__(self, chain: Chain) -> None:
        self.chain, self.system, self._rows = chain, chain.record.system, cache(chain.rows)

    def __call__(self, room: Room) -> Iterator[Diagram]:
        """Leave out in turn the original clauses, large markers, conclusions and first rows."""
        size = room.equation_size
        variants = [
            _Variant(size, names_inside=True, origins=True),
            _Variant(size, names_inside=True),
            _Variant(size),
            _Variant(1),
            _Variant(1, conclusions=False),
        ]
        if len(self.chain.inferences) < _MOST_ROWS:
            rows = self._rows(_MOST_ROWS)
            is_short = max(text_width(row.line.origin) for row in rows) <= 0.6 * room.width
            whole = variants if is_short else variants[1:]
            yield from filter(None, (self._diagram(rows, variant) for variant in whole))
        for most in _ROWS_OF_END:
            # A violated clause can have more variables than there are rows.
            rows = self._rows(most)[-most - 1 :]
            yield from filter(None, (self._diagram(rows, variant) for variant in variants[1:]))

        # Long equations can be too wide for any number of rows. The graph alone is a proof too.
        for most in _ROWS_OF_END:
            rows = [_without_equation(row) for row in self._rows(most)[-most - 1 :]]
            yield from filter(None, [self._diagram(rows, variants[-1])])

    def _diagram(self, rows: list[Row], variant: _Variant) -> Diagram | None:
        """A proof from top to bottom: variables on the left, clauses and equations on the right."""
        size, names_inside, origins, conclusions = variant
        variables = [variable_name(self.system, row.claim[0]) if row.claim else "" for row in rows]
        clauses = [
            "" if row.line.clause is None else clause_name(self.system, row.line.clause)
            for row in rows
        ]
        marker = marker_around([*variables, *clauses]) if names_inside else SMALL_MARKER
        if marker is None:
            return None
        diagram, clear = Diagram(marker), 0.65 * marker + 0.35
        pitch = 1.2 * marker + (0.6 if names_inside else 0.2)
        # An edge that is too steep would graze the markers below its variable.
        column = pitch * (2 + (0.6 if size > 1 else 0.3) * _longest_drop(rows))
        left = column + clear + (0.4 if names_inside else max(map(text_width, clauses)) + 0.8)
        right = left + size * (1 + max(text_width(row.line.premise) for row in rows))
        self._add_nodes(diagram, rows, variables, clauses, pitch, column)
        if names_inside:
            diagram.write_names_inside()
        for number, (line, claim, _) in enumerate(rows):
            at = -1j * pitch * number
            if not names_inside:
                diagram.notes += [
                    Note(at - clear, variables[number], align="right"),
                    Note(at + column + clear, clauses[number], 1, palette.SLATE, "left"),
                ]
            if origins and line.origin:
                diagram.notes.append(Note(left + at - 0.8j, line.origin, 1, palette.SLATE, "left"))
                at += 0.6j
            color = palette.SLATE if line.clause is None else palette.INK
            ink = palette.VERMILLION if claim is None else palette.INK
            diagram.notes.append(Note(left + at, line.premise, size, color, "left"))
            if conclusions or claim is None:
                at += right if conclusions else left - 1.5j
                diagram.notes.append(Note(at, line.conclusion, size, ink, "left", bold=True))
        diagram.notes = [note for note in diagram.notes if note.text]
        self._say_what_is_left_out(diagram, rows)
        return diagram

    def _add_nodes(
        self,
        diagram: Diagram,
        rows: list[Row],
        variables: list[str],
        clauses: list[str],
        pitch: float,
        column: float,
    ) -> None:
        record, position = self.chain.record, dict[Claim, int]()
        for number, (line, claim, premises) in enumerate(rows):
            at, values = -1j * pitch * number, record.values
            style = styles.TOXIC_EDGE if claim is None else styles.EDGE
            ends = {
                x: (position[x, value], style) for x, value in premises if (x, value) in position
            }
            if claim is not None:
                is_choice = (
                    self.chain.inferences[claim].clause == record.reasons[claim[0]] == NO_CLAUSE
                )
                halo = styles.CHOICE if is_choice else styles.NO_HALO
                mark = Mark(variables[number], at, styles.ASSIGNED[claim[1]], halo)
                position[claim] = diagram.add_variable(mark)
                ends[claim[0]] = position[claim], styles.FORCES
            if line.clause is not None:
                if hidden := {x: value for x, value in premises if x not in ends}:
                    values = values.copy()
                    values[list(hidden)] = list(hidden.values())
                style = styles.VIOLATED if line.clause == self.chain.violated else styles.CLAUSE
                mark = Mark(clauses[number], at + column, style)
                diagram.add_clause(mark, self.system, line.clause, ends, values)

    def _say_what_is_left_out(self, diagram: Diagram, rows: list[Row]) -> None:
        shown = len({row.line.clause for row in rows} - {None})
        if shown < self.chain.size:
            low, high = diagram.box()
            text = f"The last {shown:,} of {counted(self.chain.size, 'clause')} are shown."
            at = (low + high).real / 2 + 1j * (high.imag + 0.4)
            diagram.notes.append(Note(at, text, color=palette.SLATE))


def _without_equation(row: Row) -> Row:
    return row if row.line.clause is None else row._replace(line=row.line._replace(premise=""))


def _longest_drop(rows: list[Row]) -> int:
    """The most rows that an edge spans."""
    number = {row.claim: i for i, row in enumerate(rows)}
    drops = (i - number.get(claim, i) for i, row in enumerate(rows) for claim in row.premises)
    return max(drops, default=0)
