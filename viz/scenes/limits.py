"""The limits for large n that a chart lays over the curves of one formula."""

from dataclasses import asdict, dataclass
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from xorsat_nx import FormulaError
from xorsat_nx.arrays import System
from xorsat_nx.theory import Ensemble
from xorsat_nx.utils.types import Floats, Indices
from xorsat_nx.utils.wording import brief

from ..style.curves import WINDOWS
from .randomness import degrees_drift, degrees_of, has_poisson_degrees, looks_random

LimitsOption: TypeAlias = bool | Ensemble | None

LIMITS_PARAMETER = {
    "limits": """limits : bool or xorsat_nx.theory.Ensemble, optional
    The limits for large n to draw over the curves. By default they are those of a random formula
    with the same degrees, and there are none below 20 variables or if the order depends on the
    formula. An `Ensemble` is always drawn, and False draws none. True draws the limits for Poisson
    degrees if all clauses have one length from 3 to 30, and otherwise for the same degrees."""
}

_FEWEST_VARIABLES, _LONGEST_POISSON_CLAUSE = 20, 30
# The most distinct degrees and lengths together, if every time needs an ensemble of its own.
_MOST_SIZES = 24
LARGE_N = "limits for large n"
_SAME_DEGREES = "random formula with the same degrees"


@dataclass(frozen=True, eq=False)
class Limits:
    """The curves ``bp``, ``exact``, ``wp`` and ``nullity`` as shares of n at the times `theta`."""

    label: str
    theta: Floats
    shares: dict[str, Floats]
    ensemble: Ensemble | None  # None if the degrees change along the order

    @property
    def windows(self) -> dict[tuple[str, str], list[tuple[float, float]]]:
        """For each pair of curves in `WINDOWS`, the intervals of θ in which the two differ."""
        windows = {}
        for upper, lower in WINDOWS:
            apart = self.shares[upper] > self.shares[lower] + 1e-9
            changes = np.flatnonzero(np.diff(apart, prepend=False, append=False)).reshape(-1, 2)
            windows[upper, lower] = [
                (float(self.theta[first]), float(self.theta[after - 1]))
                for first, after in changes
                if after - 1 > first
            ]
        return windows


def limits_for(system: System, order: Indices, limits: LimitsOption) -> Limits | None:
    """The limits to draw over this formula in this order, as the option `limits` asks."""
    if not isinstance(limits, bool | np.bool_ | int | Ensemble | None):
        raise FormulaError(f"limits must be True, False, None or an Ensemble, not {brief(limits)}")
    if limits is not None:
        return _asked_for(system, order, limits) if limits else None
    longest = np.diff(system.indptr).max(initial=0)
    if not longest or system.n < max(_FEWEST_VARIABLES, 2 * longest):
        return None
    if looks_random(system, order):
        if has_poisson_degrees(system) and longest <= _LONGEST_POISSON_CLAUSE:
            return ensemble_limits(_poisson(system), LARGE_N)
    elif not np.array_equal(order, np.arange(system.n)):
        return None
    # The formula's own numbering is part of its structure, which is what the user compares.
    elif degrees_drift(degrees_of(system)):
        return _with_degrees_in_order(system)
    return ensemble_limits(_same_degrees(system), _SAME_DEGREES)


def _asked_for(system: System, order: Indices, limits: bool | Ensemble) -> Limits:
    lengths = np.unique(np.diff(system.indptr))
    if isinstance(limits, Ensemble):
        ensemble, label = limits, "limits of the given ensemble"
    elif not len(system.indices):
        raise FormulaError("limits=True needs a formula with a clause that is not empty")
    elif len(lengths) == 1 and 3 <= lengths[0] <= _LONGEST_POISSON_CLAUSE:
        ensemble = _poisson(system)
        label = LARGE_N if has_poisson_degrees(system) else "limits for Poisson degrees"
    else:
        ensemble, label = _same_degrees(system), _SAME_DEGREES
    is_random = not len(system.indices) or looks_random(system, order)
    return ensemble_limits(ensemble, label if is_random else f"{label}, in a random order")


def ensemble_limits(ensemble: Ensemble, label: str, start: float = 0, end: float = 1) -> Limits:
    """The curves of an ensemble, with points on both sides of each jump."""
    jumps = ensemble.jumps()
    near = np.add.outer([*jumps.wp, *jumps.exact, *jumps.bp], [-1e-3, -1e-7, 1e-7, 1e-3]).ravel()
    theta = np.union1d(np.linspace(start, end, 161), near[(start < near) & (near < end)])
    return Limits(label, theta, asdict(ensemble.curves(theta)), ensemble)


def _poisson(system: System) -> Ensemble:
    return Ensemble.poisson(len(system.indices) / system.n, len(system.row(0)))


def _same_degrees(system: System) -> Ensemble:
    return Ensemble(_counts(degrees_of(system)), _counts(np.diff(system.indptr)))


def _counts(sizes: Indices) -> dict[int, int]:
    return {size: int(count) for size, count in enumerate(np.bincount(sizes)) if count}


def _with_degrees_in_order(system: System) -> Limits | None:
    """The limits of a random formula whose t-th variable has the degree that it has here."""
    n, degrees, lengths = system.n, degrees_of(system), _counts(np.diff(system.indptr))
    if len(_counts(degrees)) + len(lengths) > _MOST_SIZES:
        return None

    def at(t: int) -> dict[str, float]:
        # The variables left form an ensemble, in which the share of assigned edges acts as θ.
        left, edges_left = 1 - t / n, degrees[t:].sum() / len(system.indices)
        if not edges_left:
            return {"bp": t / n, "exact": t / n, "wp": t / n, "nullity": left}
        curves = asdict(Ensemble(_counts(degrees[t:]), lengths).curves(1 - edges_left))
        scale, nullity = left / edges_left, curves.pop("nullity")
        frozen = {name: 1 - scale * (1 - share) for name, share in curves.items()}
        return {**frozen, "nullity": scale * nullity}

    points = {t: at(t) for t in np.linspace(0, n, 41).astype(int).tolist()}
    while steep := [
        (before + after) // 2
        for before, after in pairwise(sorted(points))
        if after - before > max(1, n // 2000)
        and max(points[after][name] - share for name, share in points[before].items()) > 0.05
    ]:
        points.update({t: at(t) for t in steep})
    times = sorted(points)
    shares = {name: np.array([points[t][name] for t in times]) for name in points[0]}
    return Limits(f"{_SAME_DEGREES}, in the same order", np.array(times) / n, shares, None)
