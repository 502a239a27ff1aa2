"""Drawing a proof that adds clauses: a certificate, or the reason why a choice was fatal."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

import xorsat_nx as xs
from xorsat_nx.arrays import CLAUSE, AnyRun, Formula, as_sparse_run, as_system, numbered
from xorsat_nx.utils.docstrings import documented
from xorsat_nx.utils.types import Node
from xorsat_nx.utils.validation import items

from ..scenes.proofs import Proof, certificate_proof, fatal_proof
from .figure import OPTIONS, LegendAndTitle
from .fitting import draw_diagram
from .options import PROOF_LABELS, LabelChoice, relabelled
from .sums import Sum


@documented(OPTIONS | PROOF_LABELS)
def draw_certificate(
    G: Formula,
    clauses: Iterable[Node],
    ax: Axes | None = None,
    *,
    labels: LabelChoice | None = None,
    legend: bool = True,
    title: str | None = None,
    math: bool | None = None,
) -> Axes:
    """Draw clauses that sum to 0 = 1 or to the value of one variable, and how the others cancel.

    The picture has the graph of the clauses, their equations, and a column for each variable in
    which its occurrences cancel in pairs. Where room is short, the graph is left out. A proof that
    is still too large is shown by its shape and its size.

    Parameters
    ----------
    {formula}
    clauses : iterable of nodes or of int
        The certificate, as `unsat_certificate` or `null_certificate` gives it for `G`.
    {ax}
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
        If the clauses sum to anything else. The message gives their sum.

    See Also
    --------
    xorsat_nx.unsat_certificate : Find clauses that sum to 0 = 1.
    xorsat_nx.null_certificate : Find clauses that fix a variable.
    draw_fatal_choice : The certificate that proves a run's choice wrong.

    Examples
    --------
    >>> G = xs.from_clauses([[1, 2, 3], [1, 2], [2, 4]])
    >>> print(viz.draw_certificate(G, xs.null_certificate(G, "x3")).get_title())
    Every solution has x3 = 0
    2 clauses sum to x3 = 0
    """
    system = as_system(G)
    options = LegendAndTitle(legend, title, math)
    if clauses is None:
        raise xs.FormulaError(
            "clauses is None, so there is no certificate to draw: unsat_certificate gives None for "
            "a formula with a solution, and null_certificate for a variable that is not fixed"
        )
    rows = numbered(G, items(clauses, "clauses"), CLAUSE, "clauses")
    proof = certificate_proof(system, np.sort(np.array(rows, np.int64)))
    return _draw(proof, ax, labels, options)


@documented(OPTIONS | PROOF_LABELS)
def draw_fatal_choice(
    run: AnyRun,
    ax: Axes | None = None,
    *,
    labels: LabelChoice | None = None,
    legend: bool = True,
    title: str | None = None,
    math: bool | None = None,
) -> Axes:
    """Draw why no solution had the value that a run chose in the iteration ``run.doomed_at``.

    The picture is that of `draw_certificate` for the clauses ``run.fatal_certificate``. Their
    equations are those of ``run.formula_at(run.doomed_at - 1)``, and sum to the other value. For
    BPGD the values that BP knows count as substituted too, so its proof is that of UCP with the
    same coins, which is often shorter.

    Parameters
    ----------
    run : Run or sparse.Run
        A run that failed on a formula with a solution. The formula can have any size.
    {ax}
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
        If no choice was fatal, because the run succeeded or the formula has no solution.

    See Also
    --------
    draw_certificate : Draw any certificate.
    draw_conflict : Draw the violated clause in which the fatal choice ends.

    Examples
    --------
    >>> run = xs.unit_clause_propagation(xs.from_clauses([[1, 2, 3], [2, 3]]), coins=[1, 0, 0])
    >>> print(viz.draw_fatal_choice(run).get_title())
    The choice x1 = 1 in iteration 1 was fatal
    Just before it, 2 clauses summed to x1 = 0
    """
    run = as_sparse_run(run)
    options = LegendAndTitle(legend, title, math)
    proof = fatal_proof(run)
    if proof is not None:
        return _draw(proof, ax, labels, options)
    if run.success:
        raise xs.FormulaError("the run succeeded, so it has no fatal choice to draw")
    if run.doomed_at == 0:
        raise xs.FormulaError(
            "the formula has no solution, so no choice was fatal; to see why, pass the formula and "
            "its unsat_certificate to draw_certificate"
        )
    raise xs.FormulaError(
        f"the run was lost in iteration {run.doomed_at:,}, but not by the variable that it visits"
    )


def _draw(
    proof: Proof, ax: Axes | None, labels: LabelChoice | None, options: LegendAndTitle
) -> Axes:
    system, labelled = relabelled(proof.system, labels)
    proof = replace(proof, system=system)
    return draw_diagram(
        Sum(proof).forms, ax, options, f"{proof.headline}\n{proof.detail}", labelled
    )
