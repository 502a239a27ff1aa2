"""Where texts go around a ring whose middle is the origin, and whether any of them meet."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from xorsat_nx.utils.types import Mask

from ..layouts.geometry import as_pairs
from ..style.palette import SLATE
from .diagram import Diagram, Mark, Note

INWARDS, OUTWARDS = -1, 1
_LEAST_GAP = (0.9, 0.35)  # along a line of text, and across it


@dataclass(frozen=True)
class Circle:
    """A ring of nodes. A node is known by its `turn`, the direction from the middle to it."""

    radius: float
    nodes: int
    clear: float  # the distance from the middle of a node that texts keep

    def spoke(self, note: Note, turn: complex, side: int) -> Note:
        """Write along the line from the middle of the ring through a node."""
        is_right = turn.real >= -1e-9
        align = "left" if is_right == (side == OUTWARDS) else "right"
        at = (self.radius + side * self.clear) * turn
        return replace(note, at=at, align=align, turn=turn if is_right else -turn)

    def level(self, note: Note, turn: complex, side: int) -> Note:
        """Write level, as near to a node as stays clear of its marker and of its two edges."""
        if side == OUTWARDS:
            right, up = (min(max(1.25 * part, -0.5), 0.5) for part in (turn.real, turn.imag))
            shift = complex(right * note.extent.real, up * note.extent.imag)
            return replace(note, at=(self.radius + self.clear) * turn + shift)
        half = np.pi / self.nodes  # the angle from the node to the middle of an edge
        corners = np.array(note.corners()) / turn
        at_edges = (corners * np.exp([[1j * half], [-1j * half]])).real.max() + 0.5
        depth = max(corners.real.max() + self.clear, at_edges / np.cos(half))
        return replace(note, at=max(self.radius - depth, 0) * turn)


def listed_below(diagram: Diagram, rows: Sequence[tuple[str, Note]], width: float) -> list[Note]:
    """Equations after the names of their clauses, in as many columns as the width allows."""
    indent = max(Note(0, name).extent.real for name, _ in rows) + 0.6
    pitch = indent + max(note.extent.real for _, note in rows) + 1
    height = -(-len(rows) // max(1, int((width + 0.4) / pitch)))
    (low, high), notes = diagram.box(), []
    start = complex(
        (low + high).real / 2 - (pitch * -(-len(rows) // height) - 1) / 2, low.imag - 0.5
    )
    for i, (name, note) in enumerate(rows):
        at = start + complex(pitch * (i // height), -1.3 * (i % height))
        notes += [Note(at, name, 1, SLATE, "left"), replace(note, at=at + indent, align="left")]
    return notes


def box_of(mark: Mark, diameter: float) -> Note:
    """A note that takes the place of a marker and its badge, for `any_meet`."""
    return Note(mark.at, "M", 1.1 * diameter)


def any_meet(notes: Sequence[Note], others: Sequence[Note] | None = None) -> bool:
    """Whether a note comes too close to one of the others, or by default to another note."""
    is_pairwise, others = others is None, notes if others is None else others
    if not notes or not others:
        return False
    # Two rectangles are apart if a gap shows along a side of either.
    apart = _gaps_show(notes, others) | _gaps_show(others, notes).T
    if is_pairwise:
        np.fill_diagonal(apart, True)
    return not apart.all()


def _gaps_show(notes: Sequence[Note], others: Sequence[Note]) -> Mask:
    turns = np.array([note.turn for note in notes], complex)[:, None, None]
    own = as_pairs(np.array([note.corners() for note in notes])[:, None] / turns)
    seen = as_pairs(np.array([note.corners() for note in others]) / turns)
    gaps = np.maximum(seen.min(axis=2) - own.max(axis=2), own.min(axis=2) - seen.max(axis=2))
    return np.asarray((gaps > _LEAST_GAP).any(axis=2))
