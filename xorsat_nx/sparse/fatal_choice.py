"""The fatal choice and the risky choices of a finished run.

The eliminations here take the run's trail as their order, so their iteration t is the t-th step,
whichever algorithm made the run.
"""

import numpy as np

from ..model.record import Record
from ..utils.types import Indices, Mask
from .decimation import OrderedElimination
from .elimination.merging import triangulate
from .peeling import peel_system
from .propagation import propagate

_MARGIN = 64  # each of these surplus equations halves the chance that a run is still alive
_ROUNDS = 3  # like Newton's method, they converge quickly
# Another order is sought if the dense phase has this much work for each literal, since the search
# then costs little beside it. It is used if it divides the work by _GAIN, since it may be in vain.
_WORK_WORTH_A_SEARCH = 20_000_000
_GAIN = 4


def doomed_and_risky_times(
    run: Record, is_free: Mask, *, needs_risky: bool
) -> tuple[int | None, Indices | None]:
    """The first iteration that leaves no solution, and the iterations of the risky choices.

    Whether a run is lost by some step does not depend on the order after it. So if the risky
    choices are not needed, a better order may take over, and they are then None.
    """
    whole = _eliminate(run, run.trail.copy())
    if not needs_risky and _work(whole) >= _WORK_WORTH_A_SEARCH * len(run.system.indices):
        steps = _surely_lost_after(run, is_free)
        later = run.step_numbers() > steps
        rest = run.system.restrict(later, np.ones(run.system.m, bool))
        order = np.append(run.trail[:steps], np.flatnonzero(later)[triangulate(rest, ())[1]])
        shorter = _eliminate(run, order.astype(np.int32))
        if _GAIN * _work(shorter) <= _work(whole):
            doomed_at = _doomed_at(run, shorter, order, steps)
            if doomed_at is not None:
                return doomed_at, None

    is_risky = is_free[run.trail]
    is_risky[whole.free_times - 1] = False
    risky_times = run.times[run.trail[is_risky]]
    risky_times.flags.writeable = False
    return _doomed_at(run, whole, run.trail, run.system.n), risky_times


def _eliminate(run: Record, order: Indices) -> OrderedElimination:
    return OrderedElimination(propagate(run.system, order, run.values[order])[0])


def _work(elimination: OrderedElimination) -> int:
    """About how many operations on bits the dense phase will take."""
    shapes = ((len(part.constraints), len(part.symbols)) for part in elimination.parts)
    return sum(rows * min(rows, columns) ** 2 for rows, columns in shapes)


def _doomed_at(
    run: Record, elimination: OrderedElimination, order: Indices, steps: int
) -> int | None:
    """The iteration that loses the run, if one of its first steps does."""
    if not elimination.satisfiable:
        return 0
    # The run is lost where it first leaves the decimation process that has its values as coins.
    differs = elimination.decimate(run.values[order]) != run.values
    lost = np.flatnonzero(differs[order[:steps]])
    return int(run.times[order[lost[0]]]) if lost.size else None


def _surely_lost_after(run: Record, is_free: Mask) -> int:
    """A number of steps after which the 2-core has far more clauses than variables.

    Each round takes the clauses of the 2-core at the last estimate, and counts the free steps
    that it takes to leave them too few variables.
    """
    system = run.system
    step_of = run.step_numbers()
    steps = int(run.closing_steps()[system.violated(run.values)].min(initial=system.n))
    for _ in range(_ROUNDS):
        rest = system.restrict(step_of > steps, np.ones(system.m, bool))
        core = np.flatnonzero(peel_system(rest)[0].clauses == 0)
        held = system.variables_of(core)
        choices = np.flatnonzero((held & is_free)[run.trail[:steps]])
        needed = max(int(held.sum()) - len(core), 0) + _MARGIN
        if needed < len(choices):
            steps = int(choices[needed])
    return steps
