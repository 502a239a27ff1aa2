"""UCP, BPGD and the decimation process."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, cast

import numpy as np
from numpy.typing import ArrayLike

from ..model.guards import takes_sparse
from ..model.record import NO_CLAUSE, Record, places_in
from ..model.results import Algorithm, Conflict, Step, describe_run
from ..model.sparse_formula import SparseFormula, unwrap, wrap
from ..utils.docstrings import documented
from ..utils.randomness import toss_coins
from ..utils.types import Bits, Indices, Mask, Seed
from ..utils.validation import indices, integer, one_of
from .arrivals import follow_bp
from .conflicts import certificate_given, explain_conflicts
from .cycles import first_toxic_cycle
from .decimation import OrderedElimination
from .fatal_choice import doomed_and_risky_times
from .orders import checked_order, rule_of
from .propagation import propagate

_CAUSES = np.array(["free", "forced", "conflict"], object)


@dataclass(frozen=True, repr=False, eq=False)
class Run:
    """What UCP, BPGD or the decimation process did on a sparse formula.

    Its attributes mean the same as in `xorsat_nx.Run`. All indices refer to `formula`, including
    the indices in `steps` and `conflicts`.

    Attributes
    ----------
    algorithm : {"ucp", "bpgd", "decimation"}
        The process that made the run.
    formula : SparseFormula
        The input.
    order : numpy.ndarray of int
        The index of every variable once. Iteration t visits ``order[t - 1]``.
    coins : numpy.ndarray of uint8
        One coin for each iteration. A free step in iteration t takes ``coins[t - 1]``.
    conflict_times : numpy.ndarray of int
        The iterations that violate a clause, in increasing order. Unlike `conflicts`, they cost
        nothing to read.
    rule : str or None
        How the order was chosen, as in `xorsat_nx.Run`.

    See Also
    --------
    xorsat_nx.Run : A run on a graph.

    Examples
    --------
    >>> F = xs.sparse.from_clauses([[1, 2, 3], [2, 3]])
    >>> run = xs.sparse.unit_clause_propagation(F, coins=[1, 0, 0])
    >>> run.success, run.doomed_at, run.conflict_times.tolist()
    (False, 1, [2])
    """

    algorithm: Algorithm
    formula: SparseFormula
    order: Indices
    coins: Bits
    conflict_times: Indices
    rule: str | None = None
    _record: Record = field(kw_only=True)
    _free: Mask = field(kw_only=True)
    _disputed: Mask | None = field(default=None, kw_only=True)  # None if it is as in UCP

    def __post_init__(self) -> None:
        # Kernels read these again later, so they must stay as they were checked.
        for array in (self.order, self.coins, self.assignment, self.assigned_at):
            array.flags.writeable = False

    @property
    def success(self) -> bool:
        """Whether the assignment is a solution of the formula."""
        return self.conflict_times.size == 0

    @property
    def assignment(self) -> Bits:
        """The value, 0 or 1, of every variable, whether or not the run succeeded."""
        return self._record.values

    @property
    def assigned_at(self) -> Indices:
        """For each variable, the iteration that assigned it."""
        return self._record.times

    @cached_property
    def conflicts(self) -> tuple[Conflict, ...]:
        """A `Conflict` for each iteration that violates a clause, explained on first use."""
        return explain_conflicts(self._record)

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """A `Step` for each variable, in the order of assignment, built on first use."""
        record = self._record
        disputed = self._disputed
        if disputed is None:
            # BPGD has then copied the steps of UCP, in another order.
            is_copy = self.algorithm == "bpgd"
            ucp = propagate(record.system, self.order, self.coins)[0] if is_copy else record
            disputed = ucp.violating_variables()
        causes = _CAUSES[np.where(self._free, 0, 1 + disputed)]
        columns = (record.times, record.values, causes, record.reasons)
        rows = zip(*(column[record.trail].tolist() for column in columns), strict=True)
        return tuple(
            Step(t, x, value, cause, None if reason == NO_CLAUSE else reason)
            for x, (t, value, cause, reason) in zip(record.trail.tolist(), rows, strict=True)
        )

    @cached_property
    def doomed_at(self) -> int | None:
        """The iteration of the fatal choice. It takes an elimination, far slower than the run."""
        if self.success:
            return None
        t, risky = doomed_and_risky_times(self._record, self._free, needs_risky=False)
        if risky is not None:
            vars(self)["risky_times"] = risky
        return t

    @cached_property
    def risky_times(self) -> Indices:
        """The iterations of the risky choices. Their elimination gives `doomed_at` too."""
        t, risky = doomed_and_risky_times(self._record, self._free, needs_risky=True)
        vars(self)["doomed_at"] = t
        return cast(Indices, risky)

    @cached_property
    def fatal_certificate(self) -> Indices | None:
        """The indices of the clauses that prove the fatal choice wrong, or None."""
        t = self.doomed_at
        if not t:  # the run succeeded, or the formula never had a solution
            return None
        x = int(self.order[t - 1])
        known = self.assigned_at < t
        system = unwrap(self.formula)
        clauses = certificate_given(system, x, known)
        # In a run that a user built, the wrong step need not be the first of its iteration.
        if clauses is None or system.violated(self.assignment)[clauses].sum() % 2 == 0:
            return None
        clauses.flags.writeable = False
        return clauses

    @cached_property
    def first_toxic_cycle(self) -> tuple[int, list[int]] | None:
        """``(t, cycle)`` for the first t at which ``formula_at(t)`` has a toxic cycle, or None."""
        if self.success:
            return None
        return first_toxic_cycle(unwrap(self.formula), self.assigned_at, self.assignment)

    def formula_at(self, t: int, *, clauses: ArrayLike | None = None) -> SparseFormula:
        """Give the formula with the values of the iterations up to t substituted.

        Parameters
        ----------
        t : int
            The iteration, from 0 to n.
        clauses : array_like, optional
            Keep only these clauses, as `subformula` does. They are indices into `formula`, as
            those of the run's certificate, conflicts and cycles are.

        Returns
        -------
        SparseFormula
            The formula on the variables that are still unassigned, as `substitute` gives it. Its
            `original_variables` and `original_clauses` give the indices before any
            substitution.

        See Also
        --------
        xorsat_nx.sparse.substitute : Substitute any values.

        Examples
        --------
        >>> F = xs.sparse.from_clauses([[1, 2, 3]])
        >>> xs.sparse.unit_clause_propagation(F, seed=0).formula_at(1).original_variables.tolist()
        [1, 2]
        """
        assigned = self.assigned_at <= integer(t, "t", most=len(self.order))
        system = unwrap(self.formula)
        if clauses is None:
            return wrap(system.substitute(assigned, self.assignment))
        rows = indices(clauses, "clauses", system.m)
        held = system.variables_of(rows)
        return wrap(system.piece(rows).substitute(assigned[held], self.assignment[held]))

    def __repr__(self) -> str:
        return describe_run(
            "sparse.Run", self.algorithm, len(self.order), self.success, self.conflict_times.size
        )


@takes_sparse
@documented()
def unit_clause_propagation(
    F: SparseFormula,
    *,
    seed: Seed = None,
    coins: ArrayLike | None = None,
    order: ArrayLike | None = None,
) -> Run:
    """Run UCP, step for step as `xorsat_nx.unit_clause_propagation` does.

    Parameters
    ----------
    {F}
    {seed}
    {coins}
    {sparse_order}

    See Also
    --------
    xorsat_nx.unit_clause_propagation : The same steps on a graph.
    bpgd : The algorithm that succeeds under exactly the same coins.

    Examples
    --------
    >>> F = xs.sparse.from_clauses([[1, 2, 3], [2, 3]])
    >>> xs.sparse.unit_clause_propagation(F, coins=[1, 0, 0]).conflicts[0].cycle
    [1, 0, 2, 1]
    """
    visits = checked_order(unwrap(F), order, seed)
    tosses = toss_coins(F.n_variables, seed, coins)
    record, times = propagate(unwrap(F), visits, tosses)
    free = record.reasons == NO_CLAUSE
    return Run("ucp", F, visits, tosses, times, rule_of(order), _record=record, _free=free)


@takes_sparse
@documented()
def bpgd(
    F: SparseFormula,
    *,
    seed: Seed = None,
    coins: ArrayLike | None = None,
    order: ArrayLike | None = None,
    after_conflict: Literal["ucp", "bp"] = "ucp",
) -> Run:
    """Run BPGD by unit propagation, which the paper proves equivalent until UCP's first conflict.

    Parameters
    ----------
    {F}
    {seed}
    {coins}
    {sparse_order}
    after_conflict : {"ucp", "bp"}, optional
        What the run follows once UCP has met a conflict. Success does not depend on it.

        - With ``"ucp"`` each variable gets the value, the cause and the clause that UCP gives it.
          This takes linear time, but violates far fewer clauses than BPGD does.
        - With ``"bp"`` the steps and the conflicts are those of `xorsat_nx.bpgd`. After the first
          conflict the time grows like n^(4/3) on a random formula, and like n² on a long ring.

    See Also
    --------
    xorsat_nx.bpgd : BPGD on a graph.
    unit_clause_propagation : The same assignment, with the toxic cycles that UCP meets.

    Examples
    --------
    >>> F = xs.sparse.from_clauses([[1, 2, 3], [2, 3]])
    >>> xs.sparse.bpgd(F, coins=[1, 0, 0]).conflicts
    (Conflict(t=3, 2 clauses, no toxic cycle),)
    """
    one_of(after_conflict, "after_conflict", ("ucp", "bp"))
    ucp = unit_clause_propagation(F, seed=seed, coins=coins, order=order)
    record = _one_by_one(ucp, ucp.assignment, ucp._record.reasons)
    disputed = None
    if after_conflict == "bp":
        agreeing = int(ucp.conflict_times.min(initial=F.n_variables))
        record, disputed = follow_bp(record, ucp._record, agreeing)
    times = record.conflict_times()
    return replace(ucp, algorithm="bpgd", conflict_times=times, _record=record, _disputed=disputed)


@takes_sparse
@documented()
def decimation_process(
    F: SparseFormula,
    *,
    seed: Seed = None,
    coins: ArrayLike | None = None,
    order: ArrayLike | None = None,
) -> Run:
    """Follow the exact marginals, as `xorsat_nx.decimation_process` does.

    Parameters
    ----------
    {F}
    {seed}
    {coins}
    {sparse_order}

    See Also
    --------
    xorsat_nx.decimation_process : The same steps on a graph.
    freezing_times : When each variable stops being free, for all coins at once.

    Examples
    --------
    >>> F = xs.sparse.from_clauses([[1, 2, 3], [2, 3]])
    >>> xs.sparse.decimation_process(F, coins=[1, 0, 0]).assignment.tolist()
    [0, 0, 1]
    """
    ucp = unit_clause_propagation(F, seed=seed, coins=coins, order=order)
    elimination = OrderedElimination(ucp._record)
    reasons = np.full(F.n_variables, NO_CLAUSE, np.int32)
    record = _one_by_one(ucp, elimination.decimate(ucp.coins), reasons)
    free = np.isin(record.times, elimination.free_times)
    never = np.empty(0, np.int32)
    return replace(ucp, algorithm="decimation", conflict_times=never, _record=record, _free=free)


def _one_by_one(ucp: Run, values: Bits, reasons: Indices) -> Record:
    """The record of a run that follows UCP's order, but assigns one variable in each iteration."""
    return Record(unwrap(ucp.formula), values, places_in(ucp.order), reasons, ucp.order)
