"""How long each frame stays. A caption stays until it is read, and the rest is fast forwarded."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from .frames import Frame

FAST_FORWARD = "Fast forward."
_CHARACTERS_PER_SECOND = 20  # the pace of subtitles
_SHORTEST_CAPTION = 1.5  # seconds
_LONGEST_MOVIE = 60  # seconds, unless the user asks for more frames than the default
_SECONDS_PER_ALLOWED_FRAME = 0.5
_SHORTEST_FRAME = 0.02  # seconds; browsers slow down a shorter frame


@dataclass(frozen=True)
class Pace:
    """The seconds that a frame takes in fast forward, and the most that a stretch of them takes."""

    frame: float
    stretch: float


BRISK = Pace(frame=0.4, stretch=5)
HURRIED = Pace(frame=0.12, stretch=2.5)


@dataclass(frozen=True)
class Moment:
    """A moment of a movie, which is either told in full or passed in fast forward."""

    told: Sequence[Frame]  # its frame, and then the frames of its proofs
    passed: Frame
    pace: Pace = BRISK


def reading_time(captions: Iterable[str]) -> float:
    """The seconds that it takes to read the captions of one frame."""
    characters = sum(map(len, set(captions)))
    return max(_SHORTEST_CAPTION, math.ceil(10 * characters / _CHARACTERS_PER_SECOND) / 10)


def paced(moments: Sequence[Moment], wanted: Iterable[set[int]], max_frames: int) -> list[Frame]:
    """The frames of a movie that tells its first and its last moment, and as many more as fit.

    `wanted` holds groups of positions in `moments`, the most important group first.
    """
    longest = max(_LONGEST_MOVIE, _SECONDS_PER_ALLOWED_FRAME * max_frames)
    told = {0, len(moments) - 1}
    for group in wanted:
        if sum(seconds for _, _, seconds in _schedule(moments, told | group)) <= longest:
            told |= group
    return [
        replace(frame, captions=captions, seconds=seconds)
        for frame, captions, seconds in _schedule(moments, told)
    ]


def _schedule(
    moments: Sequence[Moment], told: set[int]
) -> Iterator[tuple[Frame, Sequence[str], float]]:
    """Each frame with its captions and its seconds."""
    for is_told, positions in groupby(range(len(moments)), key=told.__contains__):
        stretch = [moments[i] for i in positions]
        if is_told or len(stretch) == 1:  # one frame is too little to fast forward
            for frame in (frame for moment in stretch for frame in moment.told):
                yield frame, frame.captions, max(frame.seconds, reading_time(frame.captions))
        else:
            # All frames of the stretch share a caption, which can so be read.
            captions = stretch[0].passed.captions
            seconds = _seconds_per_frame(len(stretch), stretch[0].pace, reading_time(captions))
            for moment in stretch:
                yield moment.passed, captions, seconds


def _seconds_per_frame(frames: int, pace: Pace, least_in_all: float) -> float:
    in_all = max(least_in_all, min(pace.frame * frames, pace.stretch))
    hundredths = math.ceil(100 * in_all / frames)  # a GIF counts in these
    return max(_SHORTEST_FRAME, hundredths / 100)
