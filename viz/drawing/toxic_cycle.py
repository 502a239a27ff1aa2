"""Drawing a toxic cycle of a formula or of a run."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np
from matplotlib.axes import Axes

import xorsat_nx as xs
from xorsat_nx.arrays import (
    CLAUSE,
    VARIABLE,
    AnyRun,
    Formula,
    as_sparse_run,
    as_system,
    numbered,
    record_of,
)
from xorsat_nx.sparse.cycles import first_toxic_cycle
from xorsat_nx.utils.docstrings import documented
from xorsat_nx.utils.types import Node
from xorsat_nx.utils.validation import is_bit, items
from xorsat_nx.utils.wording import brief

from ..scenes.cycles import same_coins_ucp
from ..style.text import reduced_side
from .figure import OPTIONS, LegendAndTitle
from .fitting import draw_diagram
from .options import PROOF_LABELS, LabelChoice, relabelled
from .ring import Ring

Variable = TypeVar("Variable", bound=Node)


@documented(OPTIONS | PROOF_LABELS)
def draw_toxic_cycle(
    G: Formula | AnyRun,
    cycle: Sequence[Node] | None = None,
    ax: Axes | None = None,
    *,
    values: Mapping[Variable, int] | None = None,
    labels: LabelChoice | None = None,
    legend: bool = True,
    title: str | None = None,
    math: bool | None = None,
) -> Axes:
    """Draw a toxic cycle as a ring of equations around their sum, 0 = 1.

    The ring has up to 20 squares, and fewer on small axes. If the cycle is longer, one square
    stands for the sum of the remaining clauses.

    Parameters
    ----------
    G : networkx.Graph or SparseFormula or Run or sparse.Run
        A formula or a run. For a run, the cycle is one of ``run.formula_at(t)`` for the first t
        that has any. For BPGD the values that BP knows count as substituted too, so the cycle is
        that of UCP with the same coins, if that has one.
    cycle : sequence of nodes or of int, optional
        A cycle of the formula, as ``[variable, clause, variable, clause, ...]``. If you give none,
        the function finds one.
    {ax}
    values : dict, optional
        The values of the variables that shorten the cycle's clauses to two variables. If there is
        room, they are written under the equations, as in "with x3 = 1".
    {labels}
    {legend}
    {title}
    {math}

    Returns
    -------
    matplotlib.axes.Axes
        The axes that hold the picture.

    Raises
    ------
    FormulaError
        If there is no toxic cycle. The message says what to draw instead.

    See Also
    --------
    xorsat_nx.find_toxic_cycle : Find a toxic cycle.
    draw_conflict : Draw the toxic cycle that a run ran into, with the run's values.

    Examples
    --------
    >>> G = xs.from_clauses([[1, 2], [2, 3], [3, 1]])
    >>> viz.draw_toxic_cycle(G).get_title()
    'A toxic cycle of length 3'
    >>> run = xs.bpgd(xs.from_clauses([[1, 2, 3], [2, 3]]), coins=[1, 0, 0])
    >>> print(viz.draw_toxic_cycle(run).get_title())
    A toxic cycle of length 2
    It forms in iteration 1, given the values that BP knows
    """
    options = LegendAndTitle(legend, title, math)
    when = ""
    if not isinstance(G, xs.Run | xs.sparse.Run):
        ring = _in_formula(G, cycle, {} if values is None else values)
    elif cycle is None and values is None:
        ring, when = _in_run(as_sparse_run(G))
    else:
        raise xs.FormulaError(
            "a run has its own cycle and values, so give axes as ax=; to draw another cycle, pass "
            "run.formula_at(t) in place of the run"
        )
    system, labelled = relabelled(ring.system, labels)
    description = f"A toxic cycle of length {len(ring.cycle) // 2:,}\n{when}".strip()
    return draw_diagram(replace(ring, system=system).forms, ax, options, description, labelled)


def _in_run(run: xs.sparse.Run) -> tuple[Ring, str]:
    """The first toxic cycle, and a sentence on when it forms."""
    whose = ""
    if run.algorithm == "bpgd" and (ucp := same_coins_ucp(run)).first_toxic_cycle:
        run = ucp  # it has the cycle that BP's messages run into
        whose = ", given the values that BP knows"
    record = record_of(run)
    found = run.first_toxic_cycle
    if found:
        t, cycle = found
        when = f"It forms in iteration {t:,}{whose}" if t else "It is there before the first choice"
        return Ring(record.system, cycle, record.values), when
    if run.success:
        raise xs.FormulaError("the run succeeded, so it has no toxic cycle; animate shows it")
    raise xs.FormulaError("no toxic cycle forms in the run; draw_conflict shows why it failed")


def _in_formula(G: Formula, cycle: Sequence[Node] | None, values: Mapping[Variable, int]) -> Ring:
    """The user's cycle, which is checked, or else any toxic cycle."""
    system = as_system(G)
    if not isinstance(values, Mapping) or not all(map(is_bit, values.values())):
        raise xs.FormulaError(
            f"values must be a dict from variables to 0 or 1, not {brief(values)}"
        )
    given = numbered(G, list(values), VARIABLE, "values")
    known = np.isin(np.arange(system.n), given)
    bits = np.zeros(system.n, np.uint8)
    bits[given] = list(values.values())
    if cycle is None:
        # The given variables are set at the time 0, and all others after it.
        found = first_toxic_cycle(system, np.where(known, 0, 1), bits)
        if found:
            return Ring(system, found[1], bits)
        raise xs.FormulaError(
            "the formula has no toxic cycle; to draw one that forms in a run, pass the run, and if "
            "the formula has no solution, pass its unsat_certificate to draw_certificate"
        )

    nodes = items(cycle, "cycle")
    if len(nodes) < 4 or len(nodes) % 2:
        raise xs.FormulaError(
            f"cycle must be [variable, clause, variable, clause, ...], not {brief(cycle)}"
        )
    variables = numbered(G, nodes[::2], VARIABLE, "cycle")
    clauses = numbered(G, nodes[1::2], CLAUSE, "cycle")
    known[variables] = False
    if len(set(variables)) + len(set(clauses)) < len(nodes):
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
    return Ring(system, np.column_stack([variables, clauses]).ravel().tolist(), bits)
