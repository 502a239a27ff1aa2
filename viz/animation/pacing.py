"""How long each frame stays. A caption stays until it is read, and the rest is fast forwarded."""

import math
from bisect import bisect
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from .frames import Frame
from .legends import marks_of

FAST_FORWARD = "Fast forward."
_CHARACTERS_PER_SECOND = 20  # the pace of subtitles
_SHORTEST_CAPTION = 1.5  # seconds
_LONGEST_MOVIE = 60  # seconds, unless the user asks for more frames than the default
_SECONDS_PER_ALLOWED_FRAME = 0.5
_SHORTEST_FRAME = 0.02  # seconds; browsers slow down a shorter frame
# In fast forward, the seconds that a frame takes, and the most that a stretch of them takes.
_FAST_FRAME = 0.4
_LONGEST_STRETCH = 3


@dataclass(frozen=True)
class Moment:
    """A moment of a movie, which is either told in full or passed in fast forward."""

    told: Sequence[Frame]  # its frame, and then those of its episodes
    short_captions: Sequence[str] = (FAST_FORWARD,)  # they must stay true at later moments
    rank: int = 0  # 0 is always told, and the higher ranks in turn while the movie has time


def reading_time(captions: Iterable[str]) -> float:
    """The seconds that it takes to read the captions of one frame."""
    characters = sum(map(len, set(captions)))
    return max(_SHORTEST_CAPTION, math.ceil(10 * characters / _CHARACTERS_PER_SECOND) / 10)


def paced(moments: Sequence[Moment], max_frames: int) -> list[Frame]:
    """The frames of a movie. One on which marks enter the legend stays until they are read too."""
    marks = {mark for moment in moments for frame in moment.told for mark in marks_of(frame)}
    longest = max(_LONGEST_MOVIE, _SECONDS_PER_ALLOWED_FRAME * max_frames) - reading_time(marks)

    def length(rank: int) -> float:
        return sum(frame.seconds for frame in _schedule(moments, rank))

    ranks = sorted({moment.rank for moment in moments})
    told = ranks[bisect(ranks, longest, lo=1, key=length) - 1]
    frames = []
    for frame in _schedule(moments, told):
        new = marks & marks_of(frame).keys()
        marks -= new
        seconds = frame.seconds + sum(map(len, new)) / _CHARACTERS_PER_SECOND
        repeats = frame.captions[0].lower().startswith(frame.clock)
        frames.append(replace(frame, seconds=seconds, clock="" if repeats else frame.clock))
    return frames


def _schedule(moments: Sequence[Moment], told: int) -> Iterator[Frame]:
    for is_told, alike in groupby(moments, key=lambda moment: moment.rank <= told):
        stretch = list(alike)
        if is_told or len(stretch) == 1:  # one frame is too little to fast forward
            for frame in (frame for moment in stretch for frame in moment.told):
                yield replace(frame, seconds=max(frame.seconds, reading_time(frame.captions)))
        else:
            yield from _fast_forward(stretch)


def _fast_forward(stretch: Sequence[Moment]) -> Iterator[Frame]:
    """All frames of the stretch share one caption, so that it can be read."""
    captions = stretch[0].short_captions
    in_all = max(reading_time(captions), min(_FAST_FRAME * len(stretch), _LONGEST_STRETCH))
    hundredths = math.ceil(100 * in_all / len(stretch))  # a GIF counts in these
    seconds = max(_SHORTEST_FRAME, hundredths / 100)
    for moment in stretch:
        frame = moment.told[0]
        scenes = [replace(scene, picked=()) for scene in frame.scenes]
        yield replace(frame, scenes=scenes, captions=captions, seconds=seconds)
