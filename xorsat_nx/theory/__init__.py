"""The limits of random k-XORSAT for n → ∞.

The functions give the paper's limits for Poisson degrees. In them `d` is the average degree,
`k` ≥ 3 the clause length and `theta` = t / n the time. `d`, `theta` and `z` broadcast like numpy
arguments, and numbers give floats. An `Ensemble` gives the limits for any other degrees.

References
----------
Chatterjee, Coja-Oghlan, Kang, Krieg, Rolvien and Sorkin, *Belief Propagation guided decimation
on random k-XORSAT*, ICALP 2025, doi:10.4230/LIPIcs.ICALP.2025.47.
"""

from functools import partial
from typing import TYPE_CHECKING

from ..utils.missing_names import refuse_name
from .ensemble import Ensemble
from .ensemble_results import EnsembleCore, EnsembleCurves, EnsembleJumps, ErasureThresholds
from .odds import risky_share
from .poisson_fixed_points import FixedPoints, bethe_entropy, fixed_points, nullity, phi
from .shortest_clause import d_shortest_clause
from .thresholds import d_core, d_min, d_sat
from .transitions import CriticalTimes, condensation_by_ode, critical_times, phase
from .ucp import (
    branching_factor,
    clause_densities,
    conflict_rate,
    expected_toxic_cycles,
    success_probability,
)

__all__ = [
    "CriticalTimes", "Ensemble", "EnsembleCore", "EnsembleCurves", "EnsembleJumps",
    "ErasureThresholds", "FixedPoints", "bethe_entropy", "branching_factor", "clause_densities",
    "condensation_by_ode", "conflict_rate", "critical_times", "d_core", "d_min", "d_sat",
    "d_shortest_clause", "expected_toxic_cycles", "fixed_points", "nullity", "phase", "phi",
    "risky_share", "success_probability",
]  # fmt: skip


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:  # a type checker would take any name for valid
    __getattr__ = partial(refuse_name, __name__)
