"""The legend of each frame. A mark enters it when it first appears."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ..drawing.legend import entries_of
from ..style import styles
from ..style.palette import WHITE
from ..style.styles import Style
from ..style.theme import Theme
from .frames import Frame

_MOST_ENTRIES = 8
_MOST_WORDS = 60  # outside the graph; the oldest entries make way for a long caption
_TITLE_WORDS = 7
# A viewer knows only the words of the captions. What these explain needs no entry.
_UNEXPLAINED = (styles.UNASSIGNED, styles.CLAUSE, styles.FORCES, styles.BP_HALF, styles.BP_SILENT)
_PLAIN_WORDS = {
    "BP marginal 0": "BP knows: 0",
    "BP marginal 1": "BP knows: 1",
    styles.PICKED.meaning: "",
}


def marks_of(frame: Frame) -> dict[str, Style]:
    """The marks of a frame by their words. A proof has a legend of its own."""
    if frame.proof:
        return {}
    return {
        words: style._replace(meaning=words)
        for style in entries_of(frame.scenes, Theme(WHITE), _UNEXPLAINED)
        if (words := _PLAIN_WORDS.get(style.meaning, style.meaning))
    }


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
            entries = [style for meaning, style in known.items() if meaning in shown]
            # Each value of a user's own rule needs its entry.
            yield tuple(entries if frame.scenes[0].own_styles else _latest(entries, frame))


def _latest(entries: list[Style], frame: Frame) -> list[Style]:
    """The last entries, as many as the frame has room for."""
    room = _MOST_WORDS - _TITLE_WORDS * len(frame.scenes) - _words(frame.clock, *frame.captions)
    entries = entries[-_MOST_ENTRIES:]
    while entries and _words(*(style.meaning for style in entries)) > room:
        del entries[0]
    return entries


def _words(*texts: str) -> int:
    return sum(any(map(str.isalnum, word)) for text in texts for word in text.split())
