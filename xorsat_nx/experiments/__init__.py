"""Sweeps: many trials over a grid of n, d and k, through the sparse API.

Examples
--------
>>> sweep = xs.experiments.Sweep(n=200, d=[1.0, 2.5])
>>> trials = xs.experiments.run_sweep(sweep, 50, workers=1)
>>> easy, hard = xs.experiments.summarize(trials)
>>> easy.low > hard.high
True
"""

from functools import partial
from typing import TYPE_CHECKING

from ..utils.missing_names import refuse_name
from .curves import DecimationCurves, decimation_curves
from .data_frames import to_pandas
from .running import run_sweep
from .summary import Summary, count_interval, summarize
from .sweep import Sweep
from .sweep_file import read_sweep
from .trial import Trial

__all__ = [
    "DecimationCurves", "Summary", "Sweep", "Trial", "count_interval", "decimation_curves",
    "read_sweep", "run_sweep", "summarize", "to_pandas",
]  # fmt: skip


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:  # a type checker would take any name for valid
    __getattr__ = partial(refuse_name, __name__)
