"""The result types that both paths share."""

from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeAlias, TypeVar

from ..utils.types import Array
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
        The iteration. UCP propagates the input's own unit clauses in iteration 0.
    variable : node or int
    value : int
    cause : {"free", "forced", "conflict"}
        The value is a coin, or implied, or 0 because two clauses demand opposite values.
    clause : node or int or None
        The clause that demands the value. None for a free step, and for every step of the
        decimation process, where the whole formula does the forcing.
    """

    t: int
    variable: Any
    value: int
    cause: Cause
    clause: Any


@dataclass(frozen=True, repr=False)
class Conflict:
    """An iteration that violates a clause, and why it does.

    Attributes
    ----------
    t : int
    clauses : tuple
        A violated clause, then the clauses that forced its variables in iteration `t`, and
        theirs in turn, nearest first.
    cycle : list or None
        The toxic cycle of ``formula_at(t - 1)`` that the iteration ran into, as
        ``[variable, clause, variable, clause, ...]``. None if there is none: then a longer
        clause had several variables set within the iteration, or `t` is 0.
    """

    t: int
    clauses: tuple[Any, ...]
    cycle: list[Any] | None

    def __repr__(self) -> str:
        cycle = f"toxic cycle of length {len(self.cycle) // 2}" if self.cycle else "no toxic cycle"
        return f"Conflict(t={self.t}, {counted(len(self.clauses), 'clause')}, {cycle})"


@dataclass(frozen=True, repr=False, eq=False)
class FreezingTimes(Generic[PerVariable]):
    """When each variable stops being free along the decimation process, by three accounts.

    A freezing time is the least t at which the variable is assigned or else frozen. The
    times come as dicts on the graph path and as arrays on the sparse path.

    Attributes
    ----------
    bp
        Frozen means marked ``n``: BP and UCP know the value.
    exact
        Frozen means null: all solutions agree on the value.
    wp
        Frozen means marked ``n`` or ``f``.
    nullity : numpy.ndarray
        The nullity of the formula after t = 0, ..., n iterations.
    """

    bp: PerVariable
    exact: PerVariable
    wp: PerVariable
    nullity: Array

    def __repr__(self) -> str:
        size = counted(len(self.nullity) - 1, "variable")
        return f"FreezingTimes({size}, nullity {self.nullity[0]:,} at t = 0)"


def describe_run(kind: str, algorithm: str, n: int, conflicts: int) -> str:
    outcome = counted(conflicts, "conflict") if conflicts else "success"
    return f"{kind}({algorithm}, {counted(n, 'variable')}, {outcome})"
