"""Drawing one conflict of a run."""

from matplotlib.axes import Axes

import xorsat_nx as xs
from xorsat_nx.arrays import AnyRun, as_sparse_run
from xorsat_nx.utils.validation import integer

from ..scenes.conflicts import Explanation, chain_lines, explain
from ..style import palette, styles
from .diagram import FONT, Diagram, Note
from .toxic_cycle import ring

_WHOLE_CHAIN, _END_OF_CHAIN = 24, 14  # lines


def draw_conflict(run: AnyRun, index: int = 0, ax: Axes | None = None) -> Axes:
    """Draw why a run violated a clause: its toxic cycle, or else its chain of forced values.

    Parameters
    ----------
    run : Run or sparse.Run
        On a formula of any size. A long chain is drawn at its end, next to the conflict. For
        BPGD's first conflict the picture is that of UCP's under the same coins.
    index : int
        Which of ``run.conflicts``; -1 is the last.
    ax : matplotlib.axes.Axes, optional

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> run = xs.unit_clause_propagation(xs.from_clauses([[1, 2, 3], [2, 3]]), coins=[1, 0, 0])
    >>> print(viz.draw_conflict(run).get_title())
    Conflict in iteration 2: a2 is violated
    The choice x2 = 0 ran into a toxic cycle of length 2
    """
    run = as_sparse_run(run)
    count = len(run.conflict_times)
    if not count:
        raise xs.FormulaError("the run succeeded, so it has no conflict to draw")
    why = explain(run, integer(index, "index", least=-count, most=count - 1))
    if cycle := why.conflict.cycle:
        diagram = ring(why.record.system, cycle[::2], cycle[1::2], why.known, why.record.values, ax)
    else:
        diagram = _chain(why)
    return diagram.draw(ax, why.headline, why.detail)


def _chain(why: Explanation) -> Diagram:
    """A proof from top to bottom: variables on the left, clauses and equations on the right."""
    record, system, diagram = why.record, why.record.system, Diagram()
    lines = chain_lines(record, why.conflict, _WHOLE_CHAIN)
    if sum(line.clause is not None for line in lines) < len(why.conflict.clauses):
        lines = chain_lines(record, why.conflict, _END_OF_CHAIN)
    column = max(2.5, 0.38 * len(lines))  # steep edges would graze the markers
    left = column + 0.75
    right = left + 0.6 + max(Note(0, line.premise).extent.real for line in lines)
    for row, (x, a, premise, conclusion, origin) in enumerate(lines):
        height = -1j * row
        if x is not None:
            style = styles.ASSIGNED[record.values[x]]
            diagram.variables[x] = system.variable_names[x], height, style
        if a is not None:
            style = styles.VIOLATED if x is None else styles.CLAUSE
            diagram.clauses[a] = system.clause_names[a], column + height, style
            for y in system.row(a).tolist():
                if record.times[y] >= why.conflict.t:
                    use = styles.TOXIC_EDGE if x is None else styles.EDGE
                    diagram.join(system, a, y, styles.FORCES if y == x else use)
        if origin:
            diagram.notes.append(
                Note(left + height - 0.2j, origin, 0.72 * FONT, palette.SLATE, "left")
            )
            height += 0.13j
        ink = palette.VERMILLION if x is None else palette.INK
        diagram.notes += [
            Note(
                left + height,
                premise,
                color=palette.SLATE if a is None else palette.INK,
                align="left",
            ),
            Note(right + height, conclusion, color=ink, align="left", bold=True),
        ]
    return diagram
