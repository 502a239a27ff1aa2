"""What a sweep asks for, and what one trial finds."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import product
from typing import Any, TypeAlias

from .. import FormulaError
from ..utils.limits import MAX_VARIABLES
from ..utils.validation import integer, one_of, real

Point: TypeAlias = tuple[int, float, int]  # n, d, k

MEASURES = ("core", "satisfiable", "cycles", "curves")
CURVES = ("bp", "exact", "wp", "nullity")
CYCLE_LENGTHS = range(2, 7)
_DEFAULT_THETAS = tuple(i / 20 for i in range(21))


@dataclass(frozen=True, init=False)
class Sweep:
    """A grid of random formulas, and what to measure on each beyond a run of UCP.

    Parameters
    ----------
    n, d, k : number or sequence of numbers
        Every combination is a point of the grid.
    seed : int
        With a trial's n, d, k and index, it fixes the trial.
    planted : bool
        Draw satisfiable formulas.
    measures : sequence of str
        ``"core"``: the size of the 2-core. ``"satisfiable"``: that, and the rank.
        ``"cycles"``: the toxic cycles of length 2 to 6 in UCP's formula at each θ, and the
        length of each conflict's cycle. ``"curves"``: the decimation curves at each θ.
    thetas : sequence of float
        The times for ``"cycles"`` and ``"curves"``; 0, 0.05, ..., 1 by default.
    """

    n: tuple[int, ...]
    d: tuple[float, ...]
    k: tuple[int, ...]
    seed: int
    planted: bool
    measures: tuple[str, ...]
    thetas: tuple[float, ...] = field(repr=False)

    def __init__(
        self,
        n: int | Iterable[int],
        d: float | Iterable[float],
        k: int | Iterable[int] = 3,
        *,
        seed: int = 0,
        planted: bool = False,
        measures: str | Iterable[str] = (),
        thetas: float | Iterable[float] = _DEFAULT_THETAS,
    ) -> None:
        wanted = {one_of(name, "measures", MEASURES) for name in _listed(measures)}
        timed = wanted & {"cycles", "curves"}
        lengths = _axis("k", [integer(value, "k", least=1) for value in _listed(k)])
        sizes = [integer(value, "n", least=lengths[-1], most=MAX_VARIABLES) for value in _listed(n)]
        times = [real(value, "thetas", most=1) for value in _listed(thetas)]
        vars(self).update(
            n=_axis("n", sizes),
            d=_axis("d", [real(value, "d") for value in _listed(d)]),
            k=lengths,
            seed=integer(seed, "seed"),
            planted=bool(planted),
            measures=tuple(name for name in MEASURES if name in wanted),
            thetas=_axis("thetas", times) if timed else (),
        )


@dataclass(frozen=True, slots=True)
class Trial:
    """One random formula and one run of UCP on it.

    Attributes
    ----------
    n, d, k
        The point of the grid.
    index : int
        Counts the trials at this point, from 0.
    seed : int
        Gives the formula to `random_formula` and the coins to `unit_clause_propagation`.
    m : int
        The number of clauses.
    conflict_times : tuple of int
    measured : dict
        The further measures, under the names of their CSV columns.
    """

    n: int
    d: float
    k: int
    index: int
    seed: int
    m: int
    conflict_times: tuple[int, ...]
    measured: dict[str, Any] = field(repr=False)

    @property
    def success(self) -> bool:
        """Whether UCP, and so BPGD, found a solution."""
        return not self.conflict_times


def points(sweep: Sweep) -> list[Point]:
    return list(product(sweep.n, sweep.d, sweep.k))


def timed_column(name: str, theta: float) -> str:
    return f"{name}@{theta!r}"


def measured_columns(sweep: Sweep) -> list[str]:
    def at_all_times(names: Iterable[str]) -> list[str]:
        return [timed_column(name, theta) for name in names for theta in sweep.thetas]

    columns = {
        "core": ["core_variables", "core_clauses"],
        "satisfiable": ["satisfiable", "rank"],
        "cycles": ["conflict_cycles", *at_all_times(f"toxic_{size}" for size in CYCLE_LENGTHS)],
        "curves": at_all_times(CURVES),
    }
    return [column for measure in sweep.measures for column in columns[measure]]


# Stored results depend on the next two functions: they must never change.
def trial_seed(sweep: Sweep, point: Point, index: int) -> int:
    return int.from_bytes(_digest(sweep.seed, *point, index), "big") >> 1


def fingerprint(sweep: Sweep) -> str:
    settings = sweep.n, sweep.d, sweep.k, sweep.seed, sweep.planted, sweep.measures, sweep.thetas
    return "s" + _digest(*settings).hex()  # the letter keeps pandas from reading a number


def _digest(*values: object) -> bytes:
    return hashlib.blake2b(repr(values).encode(), digest_size=8).digest()


def _listed(values: Any) -> list[Any]:
    return (
        list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    )


def _axis(name: str, values: list[Any]) -> tuple[Any, ...]:
    if not values:
        raise FormulaError(f"{name} must hold at least one value")
    # Twelve digits, so that 0.1 * 3 from a range and a typed 0.3 are the same point.
    return tuple(sorted({float(f"{v:.12g}") if isinstance(v, float) else v for v in values}))
