"""Drawing one conflict of a run."""

from matplotlib.axes import Axes

import xorsat_nx as xs
from xorsat_nx.arrays import AnyRun, as_sparse_run
from xorsat_nx.utils.docstrings import documented
from xorsat_nx.utils.validation import integer

from ..scenes.conflicts import Chain, explain, way_into_cycle
from .chain import ChainDiagrams
from .diagram import Offers, draw_diagram
from .figure import OPTIONS, LegendAndTitle
from .ring import RingDiagrams


@documented(OPTIONS)
def draw_conflict(
    run: AnyRun,
    index: int = 0,
    ax: Axes | None = None,
    *,
    legend: bool = True,
    title: str | None = None,
) -> Axes:
    """Draw why a run violated a clause: its toxic cycle, or else its chain of forced values.

    A toxic cycle is a ring with the run's values, the violated clause, and the path by which the
    iteration's choice reached it. A chain is a proof from top to bottom. What is too long for the
    axes is shortened, and the picture says by how much.

    Parameters
    ----------
    run : Run or sparse.Run
        A run that failed. Its formula can have any size.
    index : int, default 0
        Which of ``run.conflicts`` to draw. The last one is -1.
    {ax}
    {legend}
    {title}

    Returns
    -------
    matplotlib.axes.Axes
        The axes that hold the picture.

    See Also
    --------
    draw_fatal_choice : Draw the earlier choice that made a conflict unavoidable.
    draw_toxic_cycle : Draw a toxic cycle without a run.
    xorsat_nx.Conflict : The clauses and the cycle of a conflict.

    Examples
    --------
    >>> run = xs.unit_clause_propagation(xs.from_clauses([[1, 2, 3], [2, 3]]), coins=[1, 0, 0])
    >>> print(viz.draw_conflict(run).get_title())
    Conflict in iteration 2: a2 is violated
    The choice x2 = 0 ran into a toxic cycle of length 2
    """
    run, surround = as_sparse_run(run), LegendAndTitle(legend, title)
    count = len(run.conflict_times)
    if not count:
        raise xs.FormulaError("the run succeeded, so it has no conflict to draw")
    if isinstance(index, xs.Conflict):
        raise xs.FormulaError("index is the conflict's place in run.conflicts, such as 0")
    why = explain(run, integer(index, "index", least=-count, most=count - 1))
    record, conflict = why.record, why.conflict
    offers: Offers
    if conflict.cycle:
        path, cycle = way_into_cycle(record, conflict.cycle)
        violated = conflict.clauses[0]
        offers = RingDiagrams(record.system, cycle, why.known, record.values, path, violated)
    else:
        offers = ChainDiagrams(Chain(record, conflict))
    return draw_diagram(offers, ax, surround, why.headline, why.detail)
