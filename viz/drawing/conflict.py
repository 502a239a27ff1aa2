"""Drawing one conflict of a run."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from matplotlib.axes import Axes

import xorsat_nx as xs
from xorsat_nx.arrays import AnyRun, as_sparse_run, record_of
from xorsat_nx.utils.docstrings import documented
from xorsat_nx.utils.validation import integer

from ..scenes.conflicts import Chain, explain, way_into_cycle
from ..scenes.cycles import echo_note
from ..scenes.runs import ucp_steps_note
from .chain import chain_forms
from .figure import OPTIONS, LegendAndTitle
from .fitting import Forms, draw_diagram
from .options import PROOF_LABELS, LabelChoice, relabelled
from .ring import Ring


@documented(OPTIONS | PROOF_LABELS)
def draw_conflict(
    run: AnyRun,
    index: int = 0,
    ax: Axes | None = None,
    *,
    labels: LabelChoice | None = None,
    legend: bool = True,
    title: str | None = None,
    math: bool | None = None,
) -> Axes:
    """Draw why a run violated a clause: its toxic cycle, or else its chain of forced values.

    A toxic cycle is a ring with the run's values, the violated clause, and the path by which the
    iteration's choice reached it. A chain is a proof from top to bottom. What is too long for the
    axes is shortened, and the picture says by how much.

    The conflicts of BPGD are always chains, since it violates a clause only some iterations after
    it has run into a toxic cycle. The title then calls the conflict a late echo of that cycle.

    Parameters
    ----------
    run : Run or sparse.Run
        A run that failed. Its formula can have any size.
    index : int, default 0
        Which of ``run.conflicts`` to draw. The last one is -1.
    {ax}
    {labels}
    {legend}
    {title}
    {math}

    Returns
    -------
    matplotlib.axes.Axes
        The axes that hold the picture.

    See Also
    --------
    draw_fatal_choice : Draw the earlier choice that made a conflict unavoidable.
    draw_toxic_cycle : Draw the first toxic cycle that forms in a run, also in one of BPGD.
    xorsat_nx.Conflict : The clauses and the cycle of a conflict.

    Examples
    --------
    >>> run = xs.unit_clause_propagation(xs.from_clauses([[1, 2, 3], [2, 3]]), coins=[1, 0, 0])
    >>> print(viz.draw_conflict(run).get_title())
    Conflict in iteration 2: a2 is violated
    The choice x2 = 0 ran into a toxic cycle of length 2
    """
    run = as_sparse_run(run)
    options = LegendAndTitle(legend, title, math)
    count = len(run.conflict_times)
    if not count:
        raise xs.FormulaError("the run succeeded, so it has no conflict to draw")
    if isinstance(index, xs.Conflict):
        raise xs.FormulaError("index is the conflict's place in run.conflicts, such as 0")
    system, labelled = relabelled(record_of(run).system, labels)
    record = replace(record_of(run), system=system)
    why = explain(run, record, integer(index, "index", least=-count, most=count - 1))
    forms: Forms
    if why.conflict.cycle:
        path, cycle = way_into_cycle(record, why.conflict.cycle)
        forms = Ring(system, cycle, record.values, path, why.conflict.clauses[0]).forms
    else:
        forms = partial(chain_forms, Chain(record, why.conflict))
    lines = why.headline, why.detail, echo_note(run, why.conflict), ucp_steps_note(run)
    description = "\n".join(filter(None, lines))
    return draw_diagram(forms, ax, options, description, labelled)
