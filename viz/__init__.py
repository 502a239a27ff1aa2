"""Pictures, movies and an explorer for the formulas and runs of `xorsat_nx`.

Functions that draw take an `ax` and return it. None shows a figure or changes ``rcParams``.
"""

from ._animate import animate
from ._animate_rounds import animate_messages, animate_peeling
from ._conflict import draw_conflict
from ._draw import draw
from ._explorer import Explorer, explore
from ._layout import layout
from ._movie import Movie
from ._plots_decimation import (
    plot_clause_densities,
    plot_decimation,
    plot_dominant_fixed_point,
    plot_nullity,
)
from ._plots_sweeps import plot_conflicts, plot_success_probability, plot_toxic_cycles
from ._plots_theory import plot_bethe_entropy, plot_phase_diagram
from ._ring import draw_toxic_cycle

__all__ = [
    "Explorer", "Movie", "animate", "animate_messages", "animate_peeling", "draw", "draw_conflict",
    "draw_toxic_cycle", "explore", "layout", "plot_bethe_entropy", "plot_clause_densities",
    "plot_conflicts", "plot_decimation", "plot_dominant_fixed_point", "plot_nullity",
    "plot_phase_diagram", "plot_success_probability", "plot_toxic_cycles",
]  # fmt: skip
