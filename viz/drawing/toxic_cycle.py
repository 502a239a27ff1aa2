"""A toxic cycle as a ring."""

from collections.abc import Mapping, Sequence
from itertools import combinations, product
from typing import Any

import numpy as np
from matplotlib.axes import Axes

import xorsat_nx as xs
from xorsat_nx.arrays import CLAUSE, VARIABLE, Formula, System, as_system, numbered
from xorsat_nx.utils.types import Array
from xorsat_nx.utils.validation import is_bit, items
from xorsat_nx.utils.wording import brief

from ..style import palette, styles
from ..style.axes import checked_axes, size_in_points
from ..style.fonts import text_width
from ..style.text import equation, reduced_side, variable_name
from .diagram import FONT, Diagram, Note

_LEVEL_EQUATIONS, _MOST_CLAUSES, _MOST_HANGING = 12, 20, 4
_LEGIBLE_POINTS = 7
_STEP = 1.4  # between neighbours on the ring


def draw_toxic_cycle(
    G: Formula,
    cycle: Sequence[Any],
    ax: Axes | None = None,
    *,
    values: Mapping[Any, int] | None = None,
) -> Axes:
    """Draw a toxic cycle as a ring of equations around their sum, 0 = 1.

    Parameters
    ----------
    G : networkx.Graph or SparseFormula
        Of any size.
    cycle : list
        ``[variable, clause, variable, clause, ...]``, as `find_toxic_cycle` gives it. Beyond 20
        clauses, one square stands for the sum of the rest.
    ax : matplotlib.axes.Axes, optional
    values : dict, optional
        Values that shorten the cycle's clauses to two variables. These variables hang outside
        the ring; `draw_conflict` takes them from the run.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> G = xs.from_clauses([[1, 2], [2, 3], [3, 1]])
    >>> viz.draw_toxic_cycle(G, xs.find_toxic_cycle(G)).get_title()
    'A toxic cycle of length 3'
    """
    system = as_system(G)
    if cycle is None:
        raise xs.FormulaError("cycle is None: the formula has no toxic cycle to draw")
    nodes = items(cycle, "cycle")
    if len(nodes) < 4 or len(nodes) % 2:
        raise xs.FormulaError(
            f"cycle must be [variable, clause, variable, clause, ...], not {brief(cycle)}"
        )
    values = {} if values is None else values
    if not isinstance(values, Mapping) or not all(map(is_bit, values.values())):
        raise xs.FormulaError(
            f"values must be a dict from variables to 0 or 1, not {brief(values)}"
        )
    variables = numbered(G, nodes[::2], VARIABLE, "cycle")
    clauses = numbered(G, nodes[1::2], CLAUSE, "cycle")
    known, bits = np.zeros(system.n, bool), np.zeros(system.n, np.uint8)
    given = numbered(G, list(values), VARIABLE, "values")
    known[given], bits[given] = True, list(values.values())
    known[variables] = False
    _check(system, variables, clauses, known, bits)
    diagram = ring(system, variables, clauses, known, bits, ax)
    return diagram.draw(ax, f"A toxic cycle of length {len(clauses):,}", "")


def _check(
    system: System, variables: list[int], clauses: list[int], known: Array, bits: Array
) -> None:
    if len(set(variables)) + len(set(clauses)) < 2 * len(clauses):
        raise xs.FormulaError("cycle passes a node twice")
    for a, x, y in zip(clauses, variables, np.roll(variables, -1), strict=True):
        if {z for z in system.row(a).tolist() if not known[z]} != {x, y}:
            raise xs.FormulaError(
                f"cycle: the clause {system.clause_names[a]!r} does not hold just "
                f"{system.variable_names[x]!r} and {system.variable_names[y]!r}; for a conflict's "
                "cycle pass run.formula_at(conflict.t - 1), or use draw_conflict"
            )
    if not sum(reduced_side(system, a, known, bits) for a in clauses) % 2:
        raise xs.FormulaError("cycle is not toxic: its equations sum to 0 = 0")


def ring(
    system: System,
    variables: list[int],
    clauses: list[int],
    known: Array,
    values: Array,
    ax: Axes | None,
) -> Diagram:
    total = len(clauses)
    sides = [reduced_side(system, a, known, values) for a in clauses]
    count = min(total, _MOST_CLAUSES)
    sides[count - 1 :] = [sum(sides[count - 1 :]) % 2]
    variables, whole = variables[:count], clauses[: count - (count < total)]
    ends = list(zip(variables, [*variables[1:], variables[0]], strict=True))
    equations = [
        equation([variable_name(system, x) for x in pair], side)
        for pair, side in zip(ends, sides, strict=True)
    ]
    # Clockwise, from a variable at the top; a ring of two has its clauses above and below.
    turns = (1j if count > 2 else -1) * np.exp(-1j * np.pi * np.arange(2 * count) / count)
    hanging = [[x for x in system.row(a).tolist() if known[x]] for a in whole]
    most_hanging = min(_MOST_HANGING + 1, max(map(len, hanging)))
    pitch = max(2 * _STEP, 1.1 * most_hanging)
    radius, notes = _inscribe(equations, turns[1::2], pitch)
    if ax is not None and count <= _LEVEL_EQUATIONS and most_hanging <= _MOST_HANGING:
        font = 0.85 * size_in_points(checked_axes(ax)).min() * FONT / (2 * radius + 3)
        if font < _LEGIBLE_POINTS:
            radius, notes = _circumscribe(equations, turns[1::2], pitch, most_hanging)

    diagram = Diagram(notes=notes)
    for x, turn in zip(variables, turns[::2], strict=True):
        diagram.variables[x] = system.variable_names[x], radius * turn, styles.TOXIC_VARIABLE
    for a, pair, outside, turn in zip(whole, ends, hanging, turns[1::2], strict=False):
        diagram.clauses[a] = system.clause_names[a], radius * turn, styles.TOXIC_CLAUSE
        for x in pair:
            diagram.join(system, a, x, styles.TOXIC_EDGE)
        fan = outside[:_MOST_HANGING]
        for i, x in enumerate(fan):
            # A variable that shortened two clauses hangs at each of them.
            copy = system.n + len(diagram.variables)
            at = turn * (radius + 1.35 - 1.05j * (i - (len(fan) - 1) / 2))
            diagram.variables[copy] = system.variable_names[x], at, styles.SET_EARLIER[values[x]]
            diagram.join(system, a, x, styles.FAINT)
            diagram.edges[a, copy] = diagram.edges.pop((a, x))
        if len(outside) > len(fan):
            more = f"+{len(outside) - len(fan):,}"
            diagram.notes.append(Note(turn * (radius + 2.4), more, color=palette.SLATE))
    if count < total:
        diagram.clauses[system.m] = f"+{total - count + 1:,}", radius * turns[-1], styles.OMITTED
        diagram.edges |= {(system.m, x): (styles.TOXIC_EDGE, False) for x in ends[-1]}
    return diagram


def _inscribe(equations: list[str], turns: Array, pitch: float) -> tuple[float, list[Note]]:
    """The least radius at which the equations and their sum fit inside the ring."""
    count, pairs = len(equations), list(zip(equations, turns, strict=True))
    radius, large = max(2.6, pitch * count / (2 * np.pi)), max(1, count / 7)
    middle = [
        Note(0.16j * large, "0 = 1", 0.56 * large, palette.VERMILLION, bold=True),
        Note(-0.4j * large, "sum of the equations", 0.8 * FONT * large, palette.SLATE),
    ]
    if count > _LEVEL_EQUATIONS:
        size = 1.5 * FONT
        radius = max(radius, 1 + 1.4 * large + size * max(map(text_width, equations)))
        return radius, middle + [_spoke(text, turn, radius, size) for text, turn in pairs]
    while True:
        notes = [_beside(text, turn, radius, count) for text, turn in pairs]
        if not any(_touch(*pair) for pair in [*combinations(notes, 2), *product(middle, notes)]):
            return radius, middle + notes
        radius += 0.1


def _circumscribe(
    equations: list[str], turns: Array, pitch: float, hanging: int
) -> tuple[float, list[Note]]:
    """For a small axes: a tight ring, with larger equations around it."""
    radius, size = max(1.8, pitch * len(equations) / (2 * np.pi)), 1.5 * FONT
    while True:
        notes = []
        for text, turn in zip(equations, turns, strict=True):
            inward = -(np.array(Note(0, text, size).corners()) / turn).real.min()
            notes.append(Note((radius + (2 if hanging else 0.65) + inward) * turn, text, size))
        if not any(_touch(*pair) for pair in combinations(notes, 2)):
            return radius, [Note(0, "0 = 1", 0.3 * radius, palette.VERMILLION, bold=True), *notes]
        radius += 0.1


def _spoke(text: str, turn: complex, radius: float, size: float) -> Note:
    align, writing = ("right", turn) if turn.real >= 0 else ("left", -turn)
    return Note((radius - 0.75) * turn, text, size, align=align, turn=writing)


def _beside(text: str, turn: complex, radius: float, count: int) -> Note:
    """As near to its clause as stays clear of the marker and of the clause's two edges."""
    corners = np.array(Note(0, text).corners()) / turn
    half = np.pi / count / 2  # the angle from the clause to the middle of an edge
    at_edges = (corners * np.exp([[1j * half], [-1j * half]])).real.max() + 0.2
    depth = max(corners.real.max() + 0.72, at_edges / np.cos(half))
    return Note(max(radius - depth, 0) * turn, text)


def _touch(first: Note, second: Note) -> bool:
    gap, needed = first.at - second.at, (first.extent + second.extent) / 2
    return abs(gap.real) < needed.real + 0.45 and abs(gap.imag) < needed.imag + 0.35
