"""What the movies of message passing and of peeling share: both go round by round."""

from dataclasses import replace

from ..drawing.figure import OPTIONS
from .frames import Frame, choose_moments
from .pacing import Moment, paced

PARAMETERS = OPTIONS | {
    "pos": """pos : dict, optional
    The point ``(x, y)`` of each node. The default is ``layout(G)``.""",
    "max_frames": """max_frames : int, default 120
    The most frames that the movie has. If there are more rounds, a frame takes several. The movie
    lasts at most a minute, or ``max_frames / 2`` seconds if that is longer, and fast forwards
    through the rounds that it has no time to tell.""",
    "chart": """chart : bool, default False
    Whether to add a chart of what the rounds change.""",
    "title": """title : str, optional
    A title in place of the name of the algorithm. An empty string gives no title.""",
}


def shown_rounds(last: int, max_frames: int) -> list[int]:
    """The rounds that get a frame. One more frame ends the movie."""
    return choose_moments(range(last + 1), {0, last}, max_frames - 1)


def span_text(before: int, last: int, verb: str) -> str:
    """For example "Round 3 removes", or "Rounds 3 to 5 remove"."""
    if last == before + 1:
        return f"Round {last:,} {verb}s"
    return f"Rounds {before + 1:,} to {last:,} {verb}"


def paced_rounds(frames: list[Frame], max_frames: int) -> list[Frame]:
    """The earliest rounds and the last frame are told, and the others pass in fast forward."""
    moments = [
        Moment([replace(frame, clock=f"round {frame.time:,}")], rank=i % (len(frames) - 1))
        for i, frame in enumerate(frames)
    ]
    return paced(moments, max_frames)
