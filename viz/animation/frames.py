"""What a movie shows, before any of it is painted."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from matplotlib.axes import Axes

from xorsat_nx.arrays import NumberedGraph
from xorsat_nx.utils.types import Floats

from ..drawing.cascades import Forest
from ..scenes.limits import Curve
from ..scenes.scene import Scene
from ..style.theme import current_style

END = 4.0  # the least seconds of the last frame, after which a GIF starts again


class ProofPicture(NamedTuple):
    """A proof that takes the place of the graphs and the charts."""

    panel: int  # the run to which it belongs
    draw: Callable[..., Axes]  # takes the axes, and the options `legend`, `title` and `math`


@dataclass(frozen=True)
class Frame:
    """One picture of a movie, with a scene and a caption for each panel."""

    scenes: Sequence[Scene]
    captions: Sequence[str]
    time: int  # the iteration or round
    seconds: float = 0  # `paced` raises them to what it takes to read the frame
    clock: str = ""  # the text at the top right
    proof: ProofPicture | None = None


@dataclass(frozen=True)
class Chart:
    """Counts at the times 0, 1, 2, ..., which are revealed as the movie plays."""

    xlabel: str
    ylabel: str
    curves: Sequence[Curve]
    events: Sequence[tuple[str, int]] = ()  # a key of `EVENT_MARKERS`, and a time
    limits_label: str = ""  # what the limits of the curves are, if they have any
    end: float = float("inf")  # the chart stops at this time, if the movie goes on beyond it
    heading: str = ""  # what the curves count


@dataclass(frozen=True)
class MovieContent:
    """A movie has one or two panels. Each has a title and, unless there are no charts, a chart."""

    factor_graph: NumberedGraph
    points: Floats
    titles: Sequence[str]
    frames: Sequence[Frame]
    charts: Sequence[Chart]
    legend: bool = True
    math: bool | None = None
    forest: Forest | None = None  # if the scenes are of cascades, and not of the factor graph
    # Frames are painted later, but in the style that holds when the movie is made, as figures are.
    style: dict[Any, Any] = field(default_factory=current_style)

    @property
    def scenes(self) -> list[Scene]:
        """The scenes of all frames and panels."""
        return [scene for frame in self.frames for scene in frame.scenes]


def choose_moments(moments: Iterable[int], needed: set[int], most: int) -> list[int]:
    """The needed moments, and of the others as many as fit, spread evenly."""
    spare = sorted(set(moments) - needed)
    count = min(len(spare), most - len(needed))
    return sorted(needed | {spare[int((i + 0.5) * len(spare) / count)] for i in range(count)})
