"""The legend of each frame. A mark enters it when it first appears."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ..drawing.legend import entries_of
from ..style import styles
from ..style.palette import WHITE
from ..style.styles import Style
from ..style.theme import Theme
from .frames import Frame

_MOST_ENTRIES = 8  # besides the values of a user's rule
# The captions explain these, so the legend does not.
_UNEXPLAINED = (styles.UNASSIGNED, styles.CLAUSE, styles.FORCES)


def marks_of(frame: Frame) -> dict[str, Style]:
    """The marks of a frame by their meanings. A proof has a legend of its own."""
    if frame.proof:
        return {}
    entries = entries_of(frame.scenes, Theme(WHITE), _UNEXPLAINED)
    return {style.meaning: style for style in entries}


def legends(frames: Sequence[Frame]) -> Iterator[tuple[Style, ...]]:
    """For each frame its marks, in the order in which they first appeared, or the latest of them.

    An entry stays for as long as the caption does, so that the legend does not flicker.
    """
    known: dict[str, Style] = {}
    for _, alike in groupby(frames, key=lambda frame: frame.captions):
        shown: dict[str, Style] = {}
        for frame in alike:
            shown |= marks_of(frame)
            known |= shown
            most = _MOST_ENTRIES + len(frame.scenes[0].own_styles)
            yield tuple(style for meaning, style in known.items() if meaning in shown)[-most:]
