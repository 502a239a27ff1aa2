"""Charts of the theory, of one formula and of sweeps."""

from .decimation import (
    plot_clause_densities,
    plot_decimation,
    plot_dominant_fixed_point,
    plot_nullity,
)
from .sweeps import plot_conflicts, plot_success_probability, plot_toxic_cycles
from .theory import plot_bethe_entropy, plot_phase_diagram

__all__ = [
    "plot_bethe_entropy",
    "plot_clause_densities",
    "plot_conflicts",
    "plot_decimation",
    "plot_dominant_fixed_point",
    "plot_nullity",
    "plot_phase_diagram",
    "plot_success_probability",
    "plot_toxic_cycles",
]
