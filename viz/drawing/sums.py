"""The diagram of a sum of clauses: their graph, and their equations one below the other.

The full form has the graph, and a table in which the variables cancel. The compact form has the
table alone. A proof that is too large for both is shown by its shape and its size.
"""

from collections.abc import Iterator

import numpy as np

from xorsat_nx.utils.compressed_rows import row_of_entries
from xorsat_nx.utils.wording import counted, plain_name

from ..scenes.conflicts import ProofLine
from ..scenes.proofs import Proof
from ..style import palette, styles
from ..style.fonts import wrapped
from ..style.text import clause_name, variable_name
from .diagram import LARGE_TEXT, LINE, Diagram, PlacedText, Stroke, extent_of, marker_around
from .proof_graph import ProofGraph

# The most clauses that are shown with their origins, with their graph, and in a table.
_MOST_WITH_ORIGINS = 10
_MOST_WITH_GRAPH = 30
_MOST_IN_TABLE = 100
_LEVEL_COLUMNS = 7  # a wider table has its headings turned upright
# The height of an equation alone, and with its origin.
_ONE_LINE = 1.4
_TWO_LINES = 3.2
_GAP = 1.5  # between the graph and the equations
_LEAST_SHAPE = 10  # the width and height of the graph of a large proof
_SHAPE_HEIGHT = 28  # that of its picture
_BAND = "#f3f4f6"
_PAIR = styles.Style("edge", "pair that cancels", palette.SLATE, 1.6)


class Sum:
    """The forms of one proof."""

    def __init__(self, proof: Proof) -> None:
        self.proof = proof
        self.piece = proof.piece
        self.graph = ProofGraph(proof)

    def forms(self, room: complex) -> Iterator[Diagram]:
        """The graph with the table, then the table alone, and then the shape."""
        if self.piece.m <= _MOST_IN_TABLE and self.piece.n <= 2 * _MOST_IN_TABLE:
            marker = marker_around(map(plain_name, self.graph.graph.nodes))
            if marker and self.piece.m <= _MOST_WITH_GRAPH:
                table = self._table(is_full=True)
                low, high = table.box()
                self.graph.add_left_of(
                    table, complex(low.real - _GAP, (low + high).imag / 2), marker
                )
                yield table
            table = self._table(is_full=False)
            dotted = sorted({style for _, style in table.dots})
            table.explained += [styles.STYLES[style]._replace(badge="") for style in dotted]
            yield table
        # A large picture can afford larger text than the least.
        yield self._shape(room / min(max(room.imag / _SHAPE_HEIGHT, 1), 1.45))

    def _equations(
        self, lines: list[ProofLine], size: float, pitch: float
    ) -> tuple[Diagram, float]:
        """Equations from the height 0 down, and their sum. Give the rule's height."""
        diagram = Diagram()
        proof = self.proof
        names = [clause_name(proof.system, line.clause or 0) for line in lines]
        start = max(extent_of(name).real for name in (*names, "sum")) + 0.8
        for row, (name, line) in enumerate(zip(names, lines, strict=True)):
            at = -1j * pitch * row
            if pitch >= _TWO_LINES and line.origin:
                # The equation and its origin share the row.
                diagram.texts.append(PlacedText(start + at - 0.8j, line.origin, 1, palette.SLATE))
                at += 0.6j
            diagram.texts += [
                PlacedText(at, name, color=palette.SLATE),
                PlacedText(start + at, line.premise, size),
            ]

        rule = -pitch * (len(lines) - 0.5) - 0.2
        at = 1j * (rule - 1.2 * size)
        color = palette.VERMILLION if proof.variable is None else palette.INK
        diagram.texts += [
            PlacedText(at, "sum", color=palette.SLATE),
            PlacedText(start + at, proof.total, 1.15 * size, color, bold=True),
        ]
        if proof.t is not None:
            choice = f"but the run chose {proof.choice}"
            diagram.texts.append(PlacedText(at - 1.6j * size, choice, size, palette.VERMILLION))
        return diagram, rule

    def _table(self, is_full: bool) -> Diagram:
        """Each variable has a column, with a dot for each equation that holds it."""
        piece = self.piece
        lines = self.proof.lines()
        size = LARGE_TEXT if is_full else 1
        has_origins = is_full and piece.m <= _MOST_WITH_ORIGINS and any(e.origin for e in lines)
        pitch = _TWO_LINES if has_origins else _ONE_LINE * size
        diagram, rule = self._equations(lines, size, pitch)
        left = diagram.box()[1].real + 0.3

        proved = [] if self.proof.variable is None else [self.graph.root]
        columns = list(dict.fromkeys([*proved, *piece.indices.tolist()]))
        names = [variable_name(piece, x) for x in columns]
        is_level = is_full and 0 < len(columns) <= _LEVEL_COLUMNS
        # A column is as wide as its heading, which is a line high if it stands upright.
        width = max(extent_of(name).real for name in names) + 0.6 if is_level else 1.15 * size
        right = left + width * len(columns)
        for at in (-1j * pitch * np.arange(0, piece.m, 2)).tolist():
            diagram.strokes.append(Stroke(at - 0.4, at + right, _BAND, pitch))
        diagram.strokes.append(Stroke(1j * rule - 0.4, 1j * rule + right, palette.INK, 0.11))

        rows = row_of_entries(piece.indptr)
        for column, (x, name) in enumerate(zip(columns, names, strict=True)):
            middle = left + width * (column + 0.5)
            style = self.graph.variable_style(x)
            heading = PlacedText(
                middle + 1j * (pitch / 2 + 0.3), name, bold=x in proved, upright=True
            )
            if is_level:
                heading = heading._replace(at=heading.at + 0.5j, align="center", upright=False)
            diagram.texts.append(heading)
            dots = (middle - 1j * pitch * rows[piece.indices == x]).tolist()
            for upper, lower in zip(dots[::2], dots[1::2], strict=False):
                diagram.strokes.append(Stroke(upper, lower, _PAIR.stroke, 0.18))
                diagram.explained = [_PAIR]
            if x in proved:  # its column shows the value of the sum, and not the run's choice
                style = styles.FIXED_TO[self.proof.value]
                dots.append(middle + 1j * (rule - 1.2 * size))
                diagram.strokes.append(Stroke(dots[-2], dots[-1], styles.STYLES[style].stroke, 0.3))
            diagram.dots += [(at, style) for at in dots]
        return diagram

    def _shape(self, room: complex) -> Diagram:
        """The graph, and below it the size of the proof. A part of its equations proves nothing."""
        proof = self.proof
        whole = "in the formula" if proof.t is None else "left"
        available = proof.system.substitute(proof.known, proof.values).m
        facts = (
            f"{proof.size:,} of the {counted(available, 'clause')} {whole} "
            f"({100 * proof.size / available:.3g}%), "
            f"of mean length {np.diff(self.piece.indptr).mean():.3g}, sum to {proof.total}; "
            f"{sum(proof.variables != proof.variable):,} variables cancel"
        )
        diagram = Diagram()
        width = max(room.real - 1, _LEAST_SHAPE)
        lines = wrapped(facts, 0.9 * width).split("\n")
        for row, line in enumerate(lines):
            at = complex(width / 2, -LINE * (row + 0.8))
            diagram.texts.append(PlacedText(at, line, color=palette.SLATE, align="center"))
        height = max(room.imag - LINE * len(lines) - 1.6, _LEAST_SHAPE)
        self.graph.fill(diagram, 0, complex(width, height))
        return diagram
