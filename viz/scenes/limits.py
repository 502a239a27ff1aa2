"""The curves of a run, and the limits for large n that a chart lays over them."""

from dataclasses import asdict, dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from xorsat_nx import FormulaError, FreezingTimes
from xorsat_nx.arrays import System
from xorsat_nx.experiments import decimation_curves
from xorsat_nx.theory import Ensemble
from xorsat_nx.utils.types import Array, Floats, Indices
from xorsat_nx.utils.wording import brief

from ..style.curves import CURVES, WINDOWS

LimitsOption: TypeAlias = bool | Ensemble | None

LIMITS_PARAMETER = {
    "limits": """limits : bool or xorsat_nx.theory.Ensemble, optional
    The limits for large n that are drawn over the curves.

    - By default they are the limits of random formulas with this formula's degrees and clause
      lengths. These assume that the variables come in a random order, so they are left out if the
      run's `rule` is neither None nor "random".
    - True draws limits for any order. If all clauses have one length from 3 to 30, these are the
      paper's limits for Poisson degrees. Otherwise they are the same as by default.
    - An `Ensemble` draws the limits of that ensemble, for any order.
    - False draws no limits."""
}

_POISSON_LENGTHS = range(3, 31)


@dataclass(frozen=True, eq=False)
class Limits:
    """The curves ``bp``, ``exact``, ``wp`` and ``nullity`` as shares of n at the times `theta`."""

    label: str
    theta: Floats
    shares: dict[str, Floats]
    ensemble: Ensemble

    def points(self, name: str) -> Floats:
        """The points of one curve."""
        return np.column_stack([self.theta, self.shares[name]])

    @property
    def windows(self) -> dict[tuple[str, str], list[tuple[float, float]]]:
        """For each pair of curves in `WINDOWS`, the intervals of θ in which the two differ."""
        windows = {}
        for upper, lower in WINDOWS:
            # Two curves that differ by less than 1e-9 differ only by rounding.
            apart = self.shares[upper] > self.shares[lower] + 1e-9
            changes = np.flatnonzero(np.diff(apart, prepend=False, append=False)).reshape(-1, 2)
            windows[upper, lower] = [
                (float(self.theta[first]), float(self.theta[after - 1]))
                for first, after in changes
                if after - 1 > first
            ]
        return windows


class Curve(NamedTuple):
    """Counts at the times 0, 1, 2, ..., with the style of their line."""

    counts: Array
    style: dict[str, Any]
    limit: Floats | None = None  # its points for large n; both coordinates are shares of n


def run_curves(frozen: FreezingTimes[Indices], limits: Limits | None) -> dict[str, Curve]:
    """How many variables are frozen by WP, fixed, and known to BP, by the keys of `CURVES`."""
    counts = vars(decimation_curves(frozen))
    return {
        name: Curve(counts[name], style, limits.points(name) if limits else None)
        for name, style in CURVES.items()
    }


def limits_for(system: System, rule: str | None, limits: LimitsOption) -> Limits | None:
    """The limits to draw over a run with this rule, as the option `limits` asks."""
    if not isinstance(limits, bool | np.bool_ | int | Ensemble | None):
        raise FormulaError(f"limits must be True, False, None or an Ensemble, not {brief(limits)}")
    is_random = rule in (None, "random")
    has_edges = len(system.indices) > 0
    is_wanted = (is_random and has_edges) if limits is None else limits
    if not is_wanted:
        return None
    lengths = _counts(np.diff(system.indptr))
    if isinstance(limits, Ensemble):
        ensemble = limits
        label = "limits of the given ensemble"
    elif limits and len(lengths) == 1 and min(lengths) in _POISSON_LENGTHS:
        ensemble = Ensemble.poisson(len(system.indices) / system.n, min(lengths))
        label = "limits for Poisson degrees"
    elif has_edges:
        degrees = np.bincount(system.indices, minlength=system.n)
        ensemble = Ensemble(_counts(degrees), lengths)
        label = "random formulas with these degrees and lengths"
    else:
        raise FormulaError("limits=True needs a formula with a clause that is not empty")
    return ensemble_limits(ensemble, label if is_random else f"{label}, in a random order")


def ensemble_limits(ensemble: Ensemble, label: str, start: float = 0, end: float = 1) -> Limits:
    """The curves of an ensemble, with points on both sides of each jump."""
    jumps = ensemble.jumps()
    # Two points close to each side of a jump make it vertical.
    near = np.add.outer([*jumps.wp, *jumps.exact, *jumps.bp], (-1e-3, -1e-7, 1e-7, 1e-3)).ravel()
    # Between the jumps, 160 even steps make a smooth curve.
    theta = np.union1d(np.linspace(start, end, 161), near[(start < near) & (near < end)])
    return Limits(label, theta, asdict(ensemble.curves(theta)), ensemble)


def _counts(sizes: Indices) -> dict[int, int]:
    return {size: int(count) for size, count in enumerate(np.bincount(sizes)) if count}
