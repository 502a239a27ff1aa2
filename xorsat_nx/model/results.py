"""The result types that the graph API and the sparse API share."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeAlias, TypeVar

from ..utils.types import Indices
from ..utils.wording import counted

Algorithm: TypeAlias = Literal["ucp", "bpgd", "decimation"]
Cause: TypeAlias = Literal["free", "forced", "conflict"]
PerVariable = TypeVar("PerVariable")


@dataclass(frozen=True, slots=True)
class Step:
    """Why one variable took its value.

    Attributes
    ----------
    t : int
        The iteration. UCP propagates the unit clauses of the input in iteration 0.
    variable : node or int
        The variable: a node in the graph API, and an index in the sparse API.
    value : int
        The value that the variable took, 0 or 1.
    cause : {"free", "forced", "conflict"}
        A free step takes the coin of its iteration. A forced value follows from the earlier
        values. In a conflict step the earlier values lead two clauses to demand opposite values,
        and the variable takes 0.
    clause : node or int or None
        A clause that demands the value: a unit clause in UCP, and in BPGD the end of a chain of
        unit clauses, as BP follows it. `xorsat_nx.bpgd` names the shortest such clause. It is None
        for a free step, and for every step of the decimation process, in which the whole formula
        forces a value.

    See Also
    --------
    Run : The steps of a whole run.
    Conflict : Why an iteration violates a clause.

    Examples
    --------
    >>> xs.unit_clause_propagation(xs.from_clauses([[1, 2]]), coins=[1, 1]).steps[1]
    Step(t=1, variable='x2', value=0, cause='forced', clause='a1')
    """

    t: int
    variable: Any  # a node or an int; a union would make users narrow it before indexing an array
    value: int
    cause: Cause
    clause: Any


@dataclass(frozen=True, repr=False)
class Conflict:
    """An iteration that violates a clause, with the clauses that made this unavoidable.

    In the sparse API all indices refer to ``run.formula``. On both paths,
    ``run.formula_at(t - 1, clauses=conflict.clauses)`` is what was left of the clauses.

    Attributes
    ----------
    t : int
        The iteration that assigns the last variable of the violated clause. It is 0 for a clause
        without variables, and where UCP finds that the unit clauses of the input contradict each
        other.
    clauses : tuple
        The violated clause, then the clauses that force its variables, then the clauses that force
        their variables, and so on. These clauses have no common solution, given the values of the
        earlier iterations and any free choice of this iteration. For BPGD they take a search
        through the whole formula, which waits until they are first read.
    cycle : list or None
        A toxic cycle of ``formula_at(t - 1)`` through the violated clause, as
        ``[variable, clause, variable, clause, ...]``. It is None if the iteration did not set all
        variables of any toxic cycle, and if `t` is 0. So it is always None for BPGD, which sets one
        variable in each iteration; UCP under the same coins shows the cycle that loses the run.

    See Also
    --------
    Run : The conflicts of a whole run.
    xorsat_viz.draw_conflict : A picture of the cycle or of the chain of clauses.

    Examples
    --------
    >>> run = xs.unit_clause_propagation(xs.from_clauses([[1, 2, 3], [2, 3]]), coins=[1, 0, 0])
    >>> conflict = run.conflicts[0]
    >>> conflict.t, conflict.clauses, conflict.cycle
    (2, ('a2', 'a1'), ['x2', 'a1', 'x3', 'a2'])
    """

    t: int
    clauses: tuple[Any, ...]
    cycle: list[Any] | None

    if not TYPE_CHECKING:  # a type checker would take any name for valid

        def __getattribute__(self, name: str) -> Any:
            """The library may give `clauses` as a call, which is made when they are first read."""
            value = super().__getattribute__(name)
            if isinstance(value, partial):
                value = vars(self)[name] = value()
            return value

    def __repr__(self) -> str:
        cycle = f"toxic cycle of length {len(self.cycle) // 2}" if self.cycle else "no toxic cycle"
        return f"Conflict(t={self.t}, {counted(len(self.clauses), 'clause')}, {cycle})"


@dataclass(frozen=True, repr=False, eq=False)
class FreezingTimes(Generic[PerVariable]):
    """When each variable stops being free in the decimation process, in three senses.

    A freezing time is the first iteration t after which the variable is no longer free in one of
    these senses. The times come as dicts in the graph API and as arrays in the sparse API.

    Attributes
    ----------
    bp : dict or numpy.ndarray
        When each variable is assigned or marked ``n``, so that BP and UCP know its value.
    exact : dict or numpy.ndarray
        When each variable is assigned or null, so that all solutions agree on its value.
    wp : dict or numpy.ndarray
        When each variable is assigned, or marked ``n`` or ``f`` by WP.
    nullity : numpy.ndarray
        The nullity of the formula after t = 0, ..., n iterations.

    See Also
    --------
    freezing_times : The function that finds these times.

    Examples
    --------
    >>> times = xs.freezing_times(xs.from_clauses([[1, 2, 3], [2, 3]]))
    >>> times.bp["x1"], times.exact["x1"]
    (1, 0)
    """

    bp: PerVariable
    exact: PerVariable
    wp: PerVariable
    nullity: Indices

    def __repr__(self) -> str:
        size = counted(len(self.nullity) - 1, "variable")
        return f"FreezingTimes({size}, nullity {self.nullity[0]:,} at t = 0)"


def describe_run(kind: str, algorithm: str, n: int, success: bool, conflicts: int) -> str:
    failure = counted(conflicts, "conflict") if conflicts else "no solution found"
    return f"{kind}({algorithm}, {counted(n, 'variable')}, {'success' if success else failure})"
