"""Splitting a sweep into batches of trials, and running one batch."""

import heapq
import inspect
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from itertools import product
from typing import Any, NamedTuple, TypeAlias

import networkx as nx

import xorsat_nx as xs

from ..arrays import AnyRun, Formula, as_sparse_run, as_system
from ..utils.capacity import require_memory
from ..utils.progress import showing_progress
from ..utils.threads import single_thread
from ..utils.workload import expect_work
from .choices import Choice, name_of
from .measures import measure_of
from .sweep import Point, Sweep, trial_seed
from .trial import Trial

# The trials that finished, and the error of the next one, if it had one.
Outcome: TypeAlias = tuple[list[Trial], xs.FormulaError | None]

_VARIABLES_PER_BATCH = 400_000  # about a tenth of a second
# The costs count runs of UCP.
_COST_OF_MEASURE = 10
_COST_OF_ORDER = 3
_COST_OF_FUNCTION = 300
_FIXED_COST = 1000  # of any trial, in variables
_FEWEST_BATCHES = 4  # at each point, so that a short sweep has work for several cores
# The least memory that a formula and its run take.
_BYTES_PER_VARIABLE = 24
_BYTES_PER_LITERAL = 12


class Batch(NamedTuple):
    """Some trials of one rule at one point."""

    sweep: Sweep
    point: Point
    rule: Choice | None
    indices: list[int]

    def run(self, in_worker: bool = True) -> Outcome:
        expect_work(self.point[0] * len(self.indices))
        trials = []
        with single_thread() if in_worker else nullcontext(), showing_progress(False):
            try:
                for index in self.indices:
                    trials.append(self.trial(index))
            except xs.FormulaError as failure:
                if in_worker:  # pickling drops the traceback, which leads into the user's function
                    failure.add_note(traceback.format_exc())
                return trials, failure
        return trials, None

    def trial(self, index: int) -> Trial:
        sweep = self.sweep
        n, d, k = self.point
        seed = trial_seed(sweep.seed, self.point, index)

        @contextmanager
        def naming(kind: str, choice: Choice | None) -> Iterator[None]:
            try:
                yield
            except Exception as error:
                if not callable(choice):
                    raise
                raise xs.FormulaError(
                    f"the {kind} {name_of(choice)!r} failed at n = {n}, d = {d}, k = {k} "
                    f"and seed = {seed}: {type(error).__name__}: {error}"
                ) from error

        with naming("generator", sweep.generator):
            formula = _generate(sweep, n, d, k, seed)
            m = as_system(formula).m
        with naming("rule", self.rule):
            run = _decimate(formula, self.rule, seed)
        times = [round(theta * len(run.order)) for theta in sweep.thetas]
        measured: dict[str, Any] = {}
        for choice in sweep.measures:
            with naming("measure", choice):
                measure = measure_of(choice)
                values = measure.values(run if callable(choice) else as_sparse_run(run), times)
                measured.update(zip(measure.columns(sweep.thetas), values, strict=True))
        variant = run.rule, sweep.regular, name_of(sweep.generator)
        return Trial(
            n, d, k, index, seed, m, tuple(run.conflict_times.tolist()), measured, *variant
        )


def _generate(sweep: Sweep, n: int, d: float, k: int, seed: int) -> Formula:
    if sweep.generator is None:
        needed = int(n * (_BYTES_PER_VARIABLE + _BYTES_PER_LITERAL * d))
        require_memory(needed, f"a trial at n = {n:,} and d = {d:g}", "choose a smaller n or d")
        generator: Any = xs.sparse.regular_formula if sweep.regular else xs.sparse.random_formula
        return generator(n, d, k, planted=sweep.planted, seed=seed)
    parameter = inspect.signature(sweep.generator).parameters.get("seed")
    if parameter and parameter.kind != parameter.POSITIONAL_ONLY:  # ours take it by keyword only
        return sweep.generator(n, d, k, seed=seed)
    return sweep.generator(n, d, k, seed)


def _decimate(formula: Formula, rule: Choice | None, seed: int) -> AnyRun:
    """A run of UCP in the API of the formula. Without a rule, it keeps the variables' own order."""
    if isinstance(formula, nx.Graph):
        if callable(rule):
            return xs.decimate(formula, rule, seed=seed)
        return xs.unit_clause_propagation(formula, order=rule, seed=seed)
    if callable(rule):
        return as_sparse_run(_decimate(xs.from_sparse(formula), rule, seed))
    return xs.sparse.unit_clause_propagation(formula, order=rule, seed=seed)


def missing_batches(sweep: Sweep, trials: int, done: list[Trial]) -> Iterator[Batch]:
    """In an order that advances all points together, so an unfinished sweep covers its grid."""
    known = {(trial.n, trial.d, trial.k, trial.rule, trial.index) for trial in done}

    def batches_of(n: int, rule: Choice | None) -> Iterator[Batch]:
        cost = _cost(sweep, rule) * (n + _FIXED_COST)
        size = max(1, min(_VARIABLES_PER_BATCH // cost, trials // _FEWEST_BATCHES))
        for start in range(0, trials, size):
            indices = range(start, min(start + size, trials))
            for d, k in product(sweep.d, sweep.k):
                missing = [i for i in indices if (n, d, k, name_of(rule), i) not in known]
                if missing:
                    yield Batch(sweep, (n, d, k), rule, missing)

    streams = [batches_of(n, rule) for n in sweep.n for rule in sweep.rule or [None]]
    return heapq.merge(*streams, key=lambda batch: batch.indices[0])


def _cost(sweep: Sweep, rule: Choice | None) -> int:
    if any(map(callable, (sweep.generator, rule, *sweep.measures))):
        return _COST_OF_FUNCTION
    return (
        1 + _COST_OF_MEASURE * len(set(sweep.measures) - {"violated"}) + _COST_OF_ORDER * bool(rule)
    )
