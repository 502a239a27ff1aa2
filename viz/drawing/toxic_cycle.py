"""Drawing a toxic cycle of a formula."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TypeVar

import numpy as np
from matplotlib.axes import Axes

import xorsat_nx as xs
from xorsat_nx.arrays import CLAUSE, VARIABLE, Formula, System, as_system, numbered
from xorsat_nx.utils.docstrings import documented
from xorsat_nx.utils.types import Bits, Mask, Node
from xorsat_nx.utils.validation import is_bit, items
from xorsat_nx.utils.wording import brief

from ..style.text import reduced_side
from .figure import OPTIONS, LegendAndTitle
from .fitting import draw_diagram
from .options import PROOF_LABELS, LabelChoice, relabelled
from .ring import Ring

Variable = TypeVar("Variable", bound=Node)


@documented(OPTIONS | PROOF_LABELS)
def draw_toxic_cycle(
    G: Formula,
    cycle: Sequence[Node],
    ax: Axes | None = None,
    *,
    values: Mapping[Variable, int] | None = None,
    labels: LabelChoice | None = None,
    legend: bool = True,
    title: str | None = None,
) -> Axes:
    """Draw a toxic cycle as a ring of equations around their sum, 0 = 1.

    The ring has up to 20 squares, and fewer on small axes. If the cycle is longer, one square
    stands for the sum of the remaining clauses.

    Parameters
    ----------
    {formula}
    cycle : sequence of nodes or of int
        The cycle as ``[variable, clause, variable, clause, ...]``, as `find_toxic_cycle` gives it.
    {ax}
    values : dict, optional
        The values of the variables that shorten the cycle's clauses to two variables. These
        variables hang outside the ring if there is room.
    {labels}
    {legend}
    {title}

    Returns
    -------
    matplotlib.axes.Axes
        The axes that hold the picture.

    See Also
    --------
    xorsat_nx.find_toxic_cycle : Find a toxic cycle.
    draw_conflict : Draw the toxic cycle that a run ran into, with the run's values.

    Examples
    --------
    >>> G = xs.from_clauses([[1, 2], [2, 3], [3, 1]])
    >>> viz.draw_toxic_cycle(G, xs.find_toxic_cycle(G)).get_title()
    'A toxic cycle of length 3'
    """
    system, options = as_system(G), LegendAndTitle(legend, title)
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
    indices = [node for pair in zip(variables, clauses, strict=True) for node in pair]
    system, labelled = relabelled(system, labels)
    forms = Ring(system, indices, known, bits).forms
    return draw_diagram(forms, ax, options, f"A toxic cycle of length {len(clauses):,}", labelled)


def _check(
    system: System, variables: list[int], clauses: list[int], known: Mask, bits: Bits
) -> None:
    if len(set(variables)) + len(set(clauses)) < 2 * len(clauses):
        raise xs.FormulaError("cycle passes through a node twice")
    for a, x, y in zip(clauses, variables, np.roll(variables, -1), strict=True):
        if {z for z in system.row(a).tolist() if not known[z]} != {x, y}:
            raise xs.FormulaError(
                f"cycle: the clause {system.clause_names[a]!r} does not hold just "
                f"{system.variable_names[x]!r} and {system.variable_names[y]!r}; for a conflict's "
                "cycle pass run.formula_at(conflict.t - 1), or use draw_conflict"
            )
    if not sum(reduced_side(system, a, known, bits) for a in clauses) % 2:
        raise xs.FormulaError("cycle is not toxic: its equations sum to 0 = 0")
