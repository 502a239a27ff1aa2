"""Sweeps: many trials over a grid of n, d and k, through the sparse API.

Examples
--------
>>> sweep = xs.experiments.Sweep(n=200, d=[1.0, 2.5])
>>> trials = xs.experiments.run_sweep(sweep, 50, workers=1)
>>> easy, hard = xs.experiments.summarize(trials)
>>> easy.low > hard.high
True
"""

from ._results import read_sweep
from ._running import run_sweep
from ._summary import Summary, count_interval, summarize
from ._sweep import Sweep, Trial
from ._trials import DecimationCurves, decimation_curves

__all__ = [
    "DecimationCurves", "Summary", "Sweep", "Trial", "count_interval", "decimation_curves",
    "read_sweep", "run_sweep", "summarize",
]  # fmt: skip
