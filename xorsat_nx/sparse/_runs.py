"""UCP, BPGD and the decimation process."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..model.conflicts import NO_CLAUSE, Record
from ..model.guards import takes_sparse
from ..model.results import Algorithm, Cause, Conflict, Step, describe_run
from ..model.sparse_formula import SparseFormula, unwrap, wrap
from ..utils.randomness import toss_coins
from ..utils.types import Array, Mask, Seed
from ..utils.validation import integer
from ._conflicts import explain_conflicts
from ._decimation import OrderedElimination, fatal_iteration
from ._propagation import checked_order, propagate


@dataclass(frozen=True, repr=False, eq=False)
class Run:
    """What UCP, BPGD or the decimation process did on a sparse formula.

    All indices, those in `steps` and `conflicts` too, refer to `formula`.

    Attributes
    ----------
    algorithm : {"ucp", "bpgd", "decimation"}
    formula : SparseFormula
    order, coins : numpy.ndarray
        Iteration t visits ``order[t - 1]``, which takes ``coins[t - 1]`` if the step is free.
    conflict_times : numpy.ndarray of int
        The iterations that violate a clause, without the cost of explaining them.
    """

    algorithm: Algorithm
    formula: SparseFormula
    order: Array
    coins: Array
    conflict_times: Array
    _record: Record = field(kw_only=True)
    _free: Array = field(kw_only=True)

    def __post_init__(self) -> None:
        # Kernels read these again later, so they must stay as they were checked.
        for array in (self.order, self.coins, self.assignment, self.assigned_at):
            array.flags.writeable = False

    @property
    def success(self) -> bool:
        """Whether the assignment is a solution."""
        return self.conflict_times.size == 0

    @property
    def assignment(self) -> Array:
        """0 or 1 for every variable, whether or not the run succeeded."""
        return self._record.values

    @property
    def assigned_at(self) -> Array:
        """For each variable, the iteration that assigned it."""
        return self._record.times

    @cached_property
    def conflicts(self) -> tuple[Conflict, ...]:
        """A `Conflict` for each iteration that violates a clause, explained on first use."""
        conflicts = explain_conflicts(self._record)
        if not conflicts or self.algorithm != "bpgd":
            return conflicts
        ucp = unit_clause_propagation(self.formula, coins=self.coins, order=self.order)
        return (replace(conflicts[0], cycle=ucp.conflicts[0].cycle), *conflicts[1:])

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """A `Step` for each variable, in the order of assignment, built on first use."""
        record = self._record
        disputed = set(record.closing_steps()[record.system.violated(record.values)].tolist())
        columns = (record.times, record.values, record.reasons, self._free)
        rows = zip(*(column[record.trail].tolist() for column in columns), strict=True)
        steps = []
        for number, (x, (t, value, reason, free)) in enumerate(
            zip(record.trail.tolist(), rows, strict=True), start=1
        ):
            cause: Cause = "free" if free else "conflict" if number in disputed else "forced"
            steps.append(Step(t, x, value, cause, None if reason == NO_CLAUSE else reason))
        return tuple(steps)

    @cached_property
    def doomed_at(self) -> int | None:
        """The least t whose values extend to no solution: 0 if there is none, None on success.

        It takes an elimination, so it costs far more than the run.
        """
        if self.success:
            return None
        return fatal_iteration(unwrap(self.formula), self.order.copy(), self.coins.copy())

    def formula_at(self, t: int) -> SparseFormula:
        """Give the formula with the values of the first t iterations substituted.

        Parameters
        ----------
        t : int
            From 0 to n.

        Returns
        -------
        SparseFormula
            On the unassigned variables, as `substitute` gives it.
        """
        assigned = self.assigned_at <= integer(t, "t", most=len(self.order))
        return wrap(unwrap(self.formula).substitute(assigned, self.assignment))

    def __repr__(self) -> str:
        return describe_run("sparse.Run", self.algorithm, len(self.order), self.conflict_times.size)


@takes_sparse
def unit_clause_propagation(
    F: SparseFormula, *, seed: Seed = None, coins: object = None, order: object = None
) -> Run:
    """Run UCP, step for step as `xorsat_nx.unit_clause_propagation` does.

    Parameters
    ----------
    F : SparseFormula
    seed : optional
        Draws the coins; what `numpy.random.default_rng` takes.
    coins : sequence of n bits, optional
        In place of `seed`: the t-th variable takes the t-th coin if its step is free.
    order : sequence of int, optional
        A permutation of the variables' indices.

    Returns
    -------
    Run

    Examples
    --------
    >>> F = xs.sparse.from_clauses([[1, 2, 3], [2, 3]])
    >>> xs.sparse.unit_clause_propagation(F, coins=[1, 0, 0]).conflicts[0].cycle
    [1, 0, 2, 1]
    """
    visits, tosses = checked_order(unwrap(F), order), toss_coins(F.n_variables, seed, coins)
    record, times = propagate(unwrap(F), visits, tosses)
    return Run("ucp", F, visits, tosses, times, _record=record, _free=record.reasons == NO_CLAUSE)


@takes_sparse
def bpgd(F: SparseFormula, *, seed: Seed = None, coins: object = None, order: object = None) -> Run:
    """Run BPGD by unit propagation, which the paper proves equivalent, in linear time.

    The values are those of `xorsat_nx.bpgd` until UCP meets its first conflict, and UCP's from
    there on. As in BPGD, iteration t assigns the t-th variable alone.

    Parameters
    ----------
    F : SparseFormula
    seed, coins, order : optional
        As for `unit_clause_propagation`.

    Returns
    -------
    Run
    """
    ucp = unit_clause_propagation(F, seed=seed, coins=coins, order=order)
    record = _one_by_one(ucp, ucp.assignment, ucp._record.reasons)
    times = np.unique(record.closing_steps()[record.system.violated(record.values)])
    return Run("bpgd", F, ucp.order, ucp.coins, times, _record=record, _free=ucp._free)


@takes_sparse
def decimation_process(
    F: SparseFormula, *, seed: Seed = None, coins: object = None, order: object = None
) -> Run:
    """Follow the exact marginals, as `xorsat_nx.decimation_process` does.

    Parameters
    ----------
    F : SparseFormula
    seed, coins, order : optional
        As for `unit_clause_propagation`.

    Returns
    -------
    Run

    Raises
    ------
    Unsatisfiable
    """
    ucp = unit_clause_propagation(F, seed=seed, coins=coins, order=order)
    elimination = OrderedElimination(ucp._record)
    reasons = np.full(F.n_variables, NO_CLAUSE, np.int32)
    record = _one_by_one(ucp, elimination.decimate(ucp.coins), reasons)
    free = np.isin(record.times, elimination.free_times)
    never = np.empty(0, np.int32)
    return Run("decimation", F, ucp.order, ucp.coins, never, _record=record, _free=free)


def _one_by_one(ucp: Run, values: Array, reasons: Array) -> Record:
    times = np.empty(len(values), np.int32)
    times[ucp.order] = np.arange(1, len(values) + 1)
    return Record(unwrap(ucp.formula), values, times, reasons, ucp.order)


def record_of(run: Run) -> Record:
    return run._record


def free_variables(run: Run) -> Mask:
    """The variables that took a coin."""
    return run._free
