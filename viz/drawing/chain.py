"""The diagram of a chain of forced values that ends in a violated clause.

The full form has the names inside the markers, and the clause that each equation comes from. The
compact form has small markers, and only as many of the last rows as fit.
"""

from collections.abc import Iterator

from xorsat_nx.sparse.derivation import Claim
from xorsat_nx.utils.wording import counted

from ..scenes.conflicts import FREE_CHOICE, Chain, Row
from ..style import palette, styles
from ..style.text import clause_name, reduced_side, variable_name
from .diagram import (
    LINE,
    SMALL_MARKER,
    Diagram,
    Mark,
    PlacedText,
    beside,
    extent_of,
    marker_around,
)

_MOST_ROWS = 30
_FEWEST_ROWS = 3
_COMPACT_PITCH = 2.1


def chain_forms(chain: Chain, room: complex) -> Iterator[Diagram]:
    """The full form, and then the compact form with ever fewer rows."""
    if len(chain.inferences) < _MOST_ROWS:
        rows = chain.rows(_MOST_ROWS)
        marker = marker_around(name for row in rows for name in _names(chain, row))
        if marker:
            yield _diagram(chain, rows, marker, float("inf"))
    most = max(_FEWEST_ROWS, min(_MOST_ROWS, int(room.imag / _COMPACT_PITCH)))
    for count in range(most, _FEWEST_ROWS - 1, -1):
        # A violated clause can have more variables than there are rows.
        yield _diagram(chain, chain.rows(count)[-count - 1 :], SMALL_MARKER, room.real)


def _names(chain: Chain, row: Row) -> tuple[str, str]:
    """The names of a row's variable and of its clause. It may lack either."""
    system = chain.record.system
    clause = row.line.clause
    return (
        "" if row.claim is None else variable_name(system, row.claim[0]),
        "" if clause is None else clause_name(system, clause),
    )


def _diagram(chain: Chain, rows: list[Row], marker: float, width: float) -> Diagram:
    """A proof from top to bottom: variables on the left, clauses and equations on the right."""
    diagram = Diagram(marker)
    size = diagram.text_size
    # A row has room for a marker with its badge, and for two lines of text.
    pitch = 1.2 * marker + 0.6 if diagram.is_full else _COMPACT_PITCH
    _add_graph(diagram, chain, rows, pitch)
    low, high = diagram.box()
    left = high.real + 0.4
    end = low.real + width - 0.5
    premises = [extent_of(row.line.premise, size).real for row in rows]
    right = left + max(premises) + 1.5
    # The markers tell the same, so what is too wide is left out: conclusions, then equations.
    concludes = right + max(extent_of(row.line.conclusion, size, True).real for row in rows) < end
    for number, (line, claim, _) in enumerate(rows):
        at = -1j * pitch * number
        if diagram.is_full and line.origin:
            # The equation and its origin share the row.
            diagram.texts.append(PlacedText(left + at - 0.8j, line.origin, 1, palette.SLATE))
            at += 0.6j
        if left + premises[number] < end:
            color = palette.SLATE if line.clause is None else palette.INK
            diagram.texts.append(PlacedText(left + at, line.premise, size, color))
        if concludes or claim is None:
            at += right if concludes else left - 1.1j * LINE
            color = palette.VERMILLION if claim is None else palette.INK
            diagram.texts.append(PlacedText(at, line.conclusion, size, color, bold=True))

    shown = len({row.line.clause for row in rows} - {None})
    if shown < len(chain.clauses):
        text = f"The last {shown:,} of {counted(len(chain.clauses), 'clause')} are shown."
        diagram.texts.append(PlacedText(low.real + 0.3 + 1j * pitch, text, color=palette.SLATE))
    return diagram


def _add_graph(diagram: Diagram, chain: Chain, rows: list[Row], pitch: float) -> None:
    record = chain.record
    position: dict[Claim, int] = {}
    row_of = {row.claim: i for i, row in enumerate(rows)}
    drops = [i - row_of.get(claim, i) for i, row in enumerate(rows) for claim in row.premises]
    # An edge that is too steep would graze the markers below its variable.
    column = pitch * (2.2 + 0.35 * max(drops, default=0))

    def shift(name: str, way: int) -> complex:
        return 0 if diagram.is_full else beside(extent_of(name), way, diagram.clearance)

    for number, row in enumerate(rows):
        line, claim, premises = row
        variable, clause = _names(chain, row)
        at = -1j * pitch * number
        style = styles.TOXIC_EDGE if claim is None else styles.EDGE
        ends = {position[premise]: style for premise in premises if premise in position}
        if claim is not None:
            halo = styles.CHOICE if line.premise == FREE_CHOICE else styles.NO_HALO
            mark = Mark(
                variable, at, styles.ASSIGNED[claim[1]], halo, name_shift=shift(variable, -1)
            )
            position[claim] = diagram.add_variable(mark)
            ends[position[claim]] = styles.FORCES
        if line.clause is not None:
            style = styles.VIOLATED if line.clause == chain.violated else styles.CLAUSE
            side = reduced_side(record.system, line.clause, chain.known, record.values)
            mark = Mark(clause, at + column, style, side=side, name_shift=shift(clause, 1))
            diagram.add_clause(mark, ends)
