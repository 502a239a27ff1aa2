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
    short_captions: Sequence[str] = (FAST_FORWARD,)  # they must stay true at later moments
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
        if sum(frame.seconds for frame in _schedule(moments, told | group)) <= longest:
            told |= group
    return list(_schedule(moments, told))


def _schedule(moments: Sequence[Moment], told: set[int]) -> Iterator[Frame]:
    for is_told, positions in groupby(range(len(moments)), key=told.__contains__):
        stretch = [moments[i] for i in positions]
        if is_told or len(stretch) == 1:  # one frame is too little to fast forward
            for frame in (frame for moment in stretch for frame in moment.told):
                yield replace(frame, seconds=max(frame.seconds, reading_time(frame.captions)))
        else:
            yield from _fast_forward(stretch)


def _fast_forward(stretch: Sequence[Moment]) -> Iterator[Frame]:
    """All frames of the stretch share one caption, so that it can be read."""
    captions = stretch[0].short_captions
    pace = stretch[0].pace
    in_all = max(reading_time(captions), min(pace.frame * len(stretch), pace.stretch))
    hundredths = math.ceil(100 * in_all / len(stretch))  # a GIF counts in these
    seconds = max(_SHORTEST_FRAME, hundredths / 100)
    for moment in stretch:
        frame = moment.told[0]
        scenes = [replace(scene, picked=()) for scene in frame.scenes]
        yield replace(frame, scenes=scenes, captions=captions, seconds=seconds)
