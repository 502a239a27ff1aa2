"""The record of a run of UCP, BPGD or the decimation process."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import networkx as nx
import numpy as np

from .. import sparse
from ..model.convert import to_sparse
from ..model.graph import CLAUSE, VARIABLE, is_solution, nodes_on, subformula, substitute
from ..model.numbering import named_cycle
from ..model.record import NO_CLAUSE, Record
from ..model.results import Algorithm, Conflict, Step, describe_run
from ..model.sparse_formula import unwrap, wrap
from ..sparse.conflicts import explain_conflicts
from ..utils.errors import FormulaError
from ..utils.types import Bits, Indices, Node
from ..utils.validation import integer


@dataclass(frozen=True, repr=False, eq=False)
class Run:
    """What UCP, BPGD or the decimation process did on a graph.

    Attributes
    ----------
    algorithm : {"ucp", "bpgd", "decimation"}
        The process that made the run. A run of `decimate` is one of UCP.
    formula : networkx.Graph
        A copy of the input.
    order : tuple of nodes
        Every variable once. Iteration t visits ``order[t - 1]``.
    coins : tuple of bits
        One coin for each iteration. A free step in iteration t takes ``coins[t - 1]``.
    assignment : dict
        The value, 0 or 1, of every variable, whether or not the run succeeded.
    steps : tuple of Step
        One step for each variable, in the order in which they were assigned.
    conflicts : tuple of Conflict
        One conflict for each iteration that violates a clause, the earliest first.
    rule : str or None
        How the order was chosen: the name of a rule of `decimation_order`, the name of the
        function of `decimate`, "given" for a sequence, or None for the variables' own order.

    See Also
    --------
    unit_clause_propagation : Make a run of UCP.
    bpgd : Make a run of BPGD.
    decimation_process : Make a run of the decimation process.
    success_probability : The probability of surviving all risky choices.
    xorsat_nx.sparse.Run : A run on a sparse formula.

    Examples
    --------
    >>> run = xs.unit_clause_propagation(xs.from_clauses([[1, 2, 3], [2, 3]]), coins=[1, 0, 0])
    >>> run
    Run(ucp, 3 variables, 1 conflict)
    >>> run.success, run.doomed_at, run.conflicts[0].t
    (False, 1, 2)
    >>> run.fatal_certificate
    ('a1', 'a2')
    >>> run.risky_times.tolist()
    [1]
    """

    algorithm: Algorithm
    formula: nx.Graph
    order: tuple[Node, ...]
    coins: tuple[int, ...]
    assignment: dict[Node, int]
    steps: tuple[Step, ...]
    conflicts: tuple[Conflict, ...]
    rule: str | None = None

    @cached_property
    def success(self) -> bool:
        """Whether the assignment is a solution of the formula."""
        complete = all(x in self.assignment for x in nodes_on(self.formula, VARIABLE))
        return complete and is_solution(self.formula, self.assignment)

    @property
    def conflict_times(self) -> Indices:
        """The iterations that violate a clause, as an increasing array."""
        return np.array([conflict.t for conflict in self.conflicts], np.int32)

    @property
    def risky_times(self) -> Indices:
        """The iterations whose free choice is risky, as an increasing array.

        A choice is risky if the earlier values have already fixed its variable, which BP and UCP
        cannot see. A run survives each risky choice with probability 1/2, and the first one that
        it gets wrong is the fatal choice. The decimation process makes no risky choice.

        These times depend on the matrix and the order alone, so they include iterations after the
        fatal choice. No solution is left by then, and a variable counts as fixed if a sum of
        clauses determines it from the earlier values.
        """
        return as_sparse_run(self).risky_times

    @cached_property
    def assigned_at(self) -> dict[Node, int]:
        """For each variable, the iteration that assigned it."""
        return {step.variable: step.t for step in self.steps}

    @cached_property
    def doomed_at(self) -> int | None:
        """The least t for which ``formula_at(t)`` has no solution, or None if the run succeeded.

        It is 0 if the formula itself has no solution. Otherwise the free choice of this iteration
        is the fatal choice.
        """
        return None if self.success else as_sparse_run(self).doomed_at

    @cached_property
    def fatal_certificate(self) -> tuple[Node, ...] | None:
        """The clauses that prove the fatal choice wrong, or None if no choice was fatal.

        In ``formula_at(doomed_at - 1, clauses=fatal_certificate)`` they sum to the value that the
        run did not choose, and none of them can be dropped.
        """
        rows = as_sparse_run(self).fatal_certificate
        names = nodes_on(self.formula, CLAUSE)
        return None if rows is None else tuple(names[a] for a in rows)

    @cached_property
    def first_toxic_cycle(self) -> tuple[int, list[Node]] | None:
        """``(t, cycle)`` for the first t at which ``formula_at(t)`` has a toxic cycle, or None.

        The cycle is ``[variable, clause, variable, clause, ...]``. A run can fail without one.
        """
        t, found = as_sparse_run(self).first_toxic_cycle or (0, None)
        cycle = named_cycle(found, nodes_on(self.formula, VARIABLE), nodes_on(self.formula, CLAUSE))
        return None if cycle is None else (t, cycle)

    @cached_property
    def _as_arrays(self) -> sparse.Run:
        values = {step.variable: step.value for step in self.steps}
        if values != self.assignment or len(self.steps) != len(nodes_on(self.formula, VARIABLE)):
            raise FormulaError(
                "the steps of the run must give every variable its value in the assignment, once"
            )
        record = _record_of(self.algorithm, self.formula, self.steps)
        causes = np.empty(len(self.order), object)
        causes[record.trail] = [step.cause for step in self.steps]
        return sparse.Run(
            self.algorithm,
            wrap(record.system),
            column_order(self.formula, self.order),
            np.array(self.coins, np.uint8),
            record.conflict_times(),
            self.rule,
            _record=record,
            _free=causes == "free",
            _disputed=causes == "conflict",
        )

    def formula_at(self, t: int, *, clauses: Iterable[Node] | None = None) -> nx.Graph:
        """Give the formula with the values of the iterations up to t substituted.

        Parameters
        ----------
        t : int
            The iteration, from 0 to n.
        clauses : iterable of nodes, optional
            Keep only these clauses of `formula`, as `subformula` does.

        Returns
        -------
        networkx.Graph
            The formula on the variables that are still unassigned, as `substitute` gives it.

        See Also
        --------
        xorsat_nx.substitute : Substitute any values.

        Examples
        --------
        >>> run = xs.unit_clause_propagation(xs.from_clauses([[1, 2, 3]]), coins=[1, 0, 0])
        >>> list(run.formula_at(1))
        ['x2', 'x3', 'a1']
        """
        t = integer(t, "t", most=len(self.order))
        G = self.formula if clauses is None else subformula(self.formula, clauses)
        values = {s.variable: s.value for s in self.steps if s.t <= t and s.variable in G}
        return substitute(G, values)

    def __repr__(self) -> str:
        return describe_run(
            "Run", self.algorithm, len(self.order), self.success, len(self.conflicts)
        )


AnyRun: TypeAlias = Run | sparse.Run


def finish_run(
    algorithm: Algorithm,
    G: nx.Graph,
    order: Sequence[Node],
    coins: Bits,
    steps: Sequence[Step],
    rule: str | None,
) -> Run:
    """Find and explain the conflicts of the steps, which ran on the private copy G."""
    variables = nodes_on(G, VARIABLE)
    conflicts = explain_conflicts(
        _record_of(algorithm, G, steps), names=(variables, nodes_on(G, CLAUSE))
    )
    values = {step.variable: step.value for step in steps}
    assignment = {x: values[x] for x in variables}
    return Run(
        algorithm, G, tuple(order), tuple(coins.tolist()), assignment, tuple(steps), conflicts, rule
    )


def named_steps(G: nx.Graph, run: sparse.Run) -> list[Step]:
    """The steps of a run on ``to_sparse(G)``, with nodes in place of indices."""
    variables = nodes_on(G, VARIABLE)
    clauses = dict(enumerate(nodes_on(G, CLAUSE)))
    return [
        Step(step.t, variables[step.variable], step.value, step.cause, clauses.get(step.clause))
        for step in run.steps
    ]


def column_order(G: nx.Graph, order: Sequence[Node]) -> Indices:
    """The index of each variable among the columns of ``to_sparse(G)``."""
    column = {x: i for i, x in enumerate(nodes_on(G, VARIABLE))}
    return np.array([column[x] for x in order], np.int32)


def as_sparse_run(run: AnyRun) -> sparse.Run:
    """The same run by indices. A run on a graph is converted once, and keeps the result."""
    if isinstance(run, sparse.Run):
        return run
    if not isinstance(run, Run):
        raise FormulaError(
            f"run must be a Run, as unit_clause_propagation gives, not {type(run).__name__}"
        )
    return run._as_arrays


def _record_of(algorithm: Algorithm, G: nx.Graph, steps: Sequence[Step]) -> Record:
    row = {a: j for j, a in enumerate(nodes_on(G, CLAUSE))}
    trail = column_order(G, [step.variable for step in steps])
    by_column = [steps[i] for i in np.argsort(trail)]
    return Record(
        unwrap(to_sparse(G)),
        np.array([step.value for step in by_column], np.uint8),
        np.array([step.t for step in by_column], np.int32),
        np.array([row.get(step.clause, NO_CLAUSE) for step in by_column], np.int32),
        trail,
        reasons_from_bp=algorithm == "bpgd",
    )
