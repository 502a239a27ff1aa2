"""What a movie shows, before any of it is painted."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from xorsat_nx.arrays import NumberedGraph
from xorsat_nx.utils.types import Array

from ..scenes.scene import Scene

QUICK, STEADY, PAUSE, END = 0.6, 1.0, 2.8, 4.0  # seconds on screen


@dataclass(frozen=True)
class Frame:
    scenes: Sequence[Scene]  # one for each panel
    captions: Sequence[str]
    time: int
    seconds: float


@dataclass(frozen=True)
class Chart:
    """Counts over time, revealed as the movie plays."""

    xlabel: str
    ylabel: str
    curves: Sequence[tuple[Array, dict[str, Any]]]
    events: Sequence[tuple[str, int]] = ()


@dataclass(frozen=True)
class MovieContent:
    factor_graph: NumberedGraph
    points: Array
    titles: Sequence[str]
    frames: Sequence[Frame]
    chart: Chart | None
    legend: bool = True


def choose_moments(
    moments: Iterable[int], needed: set[int], wanted: set[int], most: int
) -> list[int]:
    """The needed moments, then the wanted ones, then the rest: as many as fit, spread evenly."""
    chosen = set(needed)
    for more in (wanted, set(moments)):
        spare = sorted(more - chosen)
        count = min(len(spare), max(0, most - len(chosen)))
        chosen |= {spare[int((i + 0.5) * len(spare) / count)] for i in range(count)}
    return sorted(chosen)
