"""What a trial measures on its run. A user's function is a measure with one column."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from .. import FormulaError, sparse
from ..model.sparse_formula import unwrap
from ..sparse.elimination.solver import Elimination
from ..utils.wording import brief
from .choices import Choice
from .curves import decimation_curves

_CYCLE_LENGTHS = range(2, 7)
_CURVES = ("bp", "exact", "wp", "nullity")


class Measure(NamedTuple):
    values: Callable[[Any, list[int]], Iterable[Any]]  # of a run and its times, one for each column
    plain: tuple[str, ...] = ()
    timed: tuple[str, ...] = ()  # each of these names has a column for every θ

    def columns(self, thetas: Iterable[float]) -> list[str]:
        return [*self.plain, *(f"{name}@{theta!r}" for name, theta in product(self.timed, thetas))]


def _core(run: sparse.Run, _: list[int]) -> list[int]:
    core = sparse.two_core(run.formula)
    return [int(core.variables.sum()), int(core.clauses.sum())]


def _satisfiable(run: sparse.Run, _: list[int]) -> list[int]:
    elimination = Elimination.in_any_order(unwrap(run.formula))
    return [elimination.satisfiable, elimination.rank]


def _cycles(run: sparse.Run, times: list[int]) -> Iterator[Any]:
    def lengths_at(t: int) -> Counter[int]:
        cycles = sparse.toxic_cycles(run.formula_at(t), length_bound=_CYCLE_LENGTHS[-1])
        return Counter(len(cycle) // 2 for cycle in cycles)

    yield tuple(len(conflict.cycle or ()) // 2 for conflict in run.conflicts)
    for length, counts in product(_CYCLE_LENGTHS, map(lengths_at, times)):
        yield counts[length]


def _curves(run: sparse.Run, times: list[int]) -> list[int]:
    curves = decimation_curves(run.formula, order=run.order)
    return [int(getattr(curves, name)[t]) for name, t in product(_CURVES, times)]


def _violated(run: sparse.Run, _: list[int]) -> list[int]:
    return [len(sparse.violated_clauses(run.formula, run.assignment))]


def _proof(run: sparse.Run, _: list[int]) -> list[int]:
    return [0 if run.fatal_certificate is None else len(run.fatal_certificate)]


# Fingerprints depend on this order.
MEASURES = {
    "core": Measure(_core, ("core_variables", "core_clauses")),
    "satisfiable": Measure(_satisfiable, ("satisfiable", "rank")),
    "cycles": Measure(_cycles, ("conflict_cycles",), tuple(f"toxic_{i}" for i in _CYCLE_LENGTHS)),
    "curves": Measure(_curves, timed=_CURVES),
    "violated": Measure(_violated, ("violated",)),
    "proof": Measure(_proof, ("proof_size",)),
}


def measure_of(choice: Choice) -> Measure:
    if isinstance(choice, str):
        return MEASURES[choice]
    return Measure(lambda run, _: [_number(choice(run))], (choice.__name__,))


def _number(value: object) -> float:
    number = value.item() if isinstance(value, np.generic) else value
    if not (isinstance(number, int | float) and math.isfinite(number)):
        raise FormulaError(f"it must return a finite number, not {brief(value)}")
    return number
