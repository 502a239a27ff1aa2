"""What each state looks like and means. Drawings, movies and the explorer all paint from here.

The colours are Okabe and Ito's, with one meaning each. A state also has a badge or a weight of
its own, so it survives a print in grey.
"""

from functools import partial
from typing import Literal, NamedTuple, TypeAlias

from .palette import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    SKY,
    SLATE,
    VERMILLION,
    WHITE,
    YELLOW,
    tint,
)

Kind: TypeAlias = Literal["variable", "clause", "halo", "edge"]


class Style(NamedTuple):
    """The look of one state of a variable, a clause, a halo or an edge."""

    kind: Kind
    meaning: str  # its line in the legend; none if empty
    stroke: str
    weight: float  # the width of the line, in multiples of a plain one
    fill: str = WHITE
    badge: str = ""
    ink: str = INK  # the colour of the label

    @property
    def corner(self) -> str:
        """The colour of the corner that marks parity 1. It must stand out from a heavy outline."""
        return INK if self.weight > 1 else self.stroke

    @property
    def importance(self) -> int:
        """Which nodes are labelled when room is short: 2 for trouble, 1 for any other state."""
        if VERMILLION in (self.stroke, self.fill):
            return 2
        return int(self.weight > 1 or bool(self.badge))


STYLES: list[Style] = []  # in the order of the legend


def _register(
    kind: Kind,
    meaning: str,
    stroke: str,
    weight: float,
    fill: str = WHITE,
    badge: str = "",
    ink: str = INK,
) -> int:
    STYLES.append(Style(kind, meaning, stroke, weight, fill, badge, ink))
    return len(STYLES) - 1


_variable = partial(_register, "variable")
_clause = partial(_register, "clause")
_edge = partial(_register, "edge")


def _values(meaning: str) -> tuple[int, int]:
    return (
        _variable(meaning.format(0), SKY, 1.6, tint(SKY, 0.4), "0"),
        _variable(meaning.format(1), ORANGE, 2.6, tint(ORANGE, 0.5), "1"),
    )


def _set_earlier(value: int, color: str) -> int:
    meaning = f"set to {value} earlier"
    return _variable(meaning, tint(color, 0.6), 1, tint(color, 0.15), str(value), SLATE)


def _faded(kind: Kind, meaning: str, fill: str = WHITE) -> int:
    return _register(kind, meaning, "#c4c8ce", 0.8, fill, ink="#868c95")


def _halo(meaning: str, stroke: str = YELLOW, weight: float = 0, fill: str = YELLOW) -> int:
    return _register("halo", meaning, stroke, weight, fill)


def _dot(meaning: str, color: str, size: float) -> int:
    return _variable(meaning, color, size, color)


_DEEP_GREEN = "#00654a"
_PAPER = "#e8eaed"
_WINE = "#882255"
_ALARM = tint(VERMILLION, 0.3)

VARIABLE = _variable("variable", SLATE, 1)
UNASSIGNED = _variable("unassigned", SLATE, 1)
ASSIGNED = _values("set to {}")
BP_HALF = _variable("BP marginal 1/2", SLATE, 1)
BP_CERTAIN = _values("BP marginal {}")
# Its marginal is 0 only by convention, so it must not look like a value that BP has derived.
BP_CONTRADICTED = _variable("receives both 0 and 1", VERMILLION, 2.6, WHITE, "?")
WP_MARKS = {
    "n": _variable("marked n (null)", GREEN, 2.6, tint(GREEN, 0.4), "n"),
    "f": _variable("marked f (frozen)", PURPLE, 1.8, tint(PURPLE, 0.45), "f"),
    "u": _variable("marked u (uniform)", SLATE, 1),
}
NOT_FIXED = _variable("not fixed", SLATE, 1)
FIXED_TO = _values("fixed to {}")
# Where no solution is left, a fixed variable has no value to show.
FIXED = _variable("fixed, if there were a solution", GREEN, 2.6, tint(GREEN, 0.4))
NO_SOLUTION = _variable("no solution is left", SLATE, 1, _PAPER)
CORE_VARIABLE = _variable("variable in the 2-core", BLUE, 2.2, tint(BLUE, 0.2))
TOXIC_VARIABLE = _variable("variable on a toxic cycle", VERMILLION, 2.2)
CANCELS = _variable("variable that cancels", SLATE, 1)
PEELED_VARIABLE = _faded("variable", "peeled variable")
SET_EARLIER = _set_earlier(0, SKY), _set_earlier(1, ORANGE)

CLAUSE = _clause("clause", SLATE, 1, _PAPER)
PAIR = _clause("two variables left", INK, 1.5, "#cdd1d7", "2")
UNIT = _clause("unit clause", INK, 2.6, "#b4bac3", "!")
CORE_CLAUSE = _clause("clause in the 2-core", BLUE, 2.2, tint(BLUE, 0.35))
TOXIC_CLAUSE = _clause("clause on a toxic cycle", VERMILLION, 2.2, _ALARM)
CERTIFICATE = _clause("clauses that sum to 0 = 1", VERMILLION, 2.2, _ALARM)
CHAIN_CLAUSE = _clause("clause of the proof", VERMILLION, 2.2, WHITE)
OMITTED = _clause("sum of clauses", VERMILLION, 1.2, WHITE, "Σ")
VIOLATED = _clause("violated", INK, 2, VERMILLION, "×", WHITE)
PEELED_CLAUSE = _faded("clause", "peeled clause", "#eff1f3")
SATISFIED = _faded("clause", "satisfied")
FADED = _faded("variable", ""), _faded("clause", "")  # beside the point of a frame

JUST_SET = _halo("just set")
JUST_CHANGED = _halo("just changed")
BEING_PEELED = _halo("being peeled")
CHOICE = _halo("free choice")
DIFFERS = _halo("differs between the runs", _WINE, 1.2, tint(_WINE, 0.3))
NEXT = _halo("next variable", INK, 1.3, YELLOW)
MISSED = _halo("missed by BP", VERMILLION, 2, WHITE)
NEXT_AND_MISSED = _halo("next, and missed by BP", INK, 2, _ALARM)
LUCKY = _halo("lucky choice", GREEN, 2, tint(GREEN, 0.3))
FATAL = _halo("fatal choice", INK, 1, INK)

# Later edges lie on top of earlier ones.
GONE = _edge("", "#dfe2e6", 0.8)
FAINT = _edge("", "#d3d7dc", 1)
EDGE = _edge("", GREY, 1)
BP_SILENT = _edge("message 1/2", GREY, 0.8, badge="1/2")
BP_MESSAGES = _edge("message 0", SKY, 2.2, badge="0"), _edge("message 1", ORANGE, 3.8, badge="1")
WP_MESSAGES = {
    "u": _edge("message u", GREY, 0.8, badge="u"),
    "f": _edge("message f", PURPLE, 2, badge="f"),
    "n": _edge("message n", GREEN, 3.8, badge="n"),
}
CORE_EDGE = _edge("", BLUE, 1.6)
PROOF_EDGE = _edge("", SLATE, 2)
FORCES = _edge("forces", INK, 2.6)
TOXIC_EDGE = _edge("", VERMILLION, 3)

# The dots of the cascades. From the first to the last, a state overrules the later ones. They
# differ in brightness, and their weight is their size.
DOTS = (
    _dot("known to BP earlier", tint(GREEN, 0.3), 0.9),
    _dot("newly known to BP", _DEEP_GREEN, 1.15),
    _dot("fixed, but missed by BP", VERMILLION, 1.15),
    _dot("frozen by WP", PURPLE, 1),
    _dot("open", tint(GREY, 0.8), 0.8),
)
FATAL_DOT = _variable("fatal choice", WHITE, 1.6, INK, "!", WHITE)
CONFLICT = _variable("violated clause", WHITE, 1.1, VERMILLION, "×", WHITE)
TREE_EDGE = _edge("two-variable clause", GREY, 1)
TOXIC_LOOP = _edge("toxic cycle", VERMILLION, 2.6)

# A ring of a radial layout. It is no state, so it is not among the STYLES.
RING = Style("edge", "same distance from {}", "#e8ecf2", 6)
# A band beneath the half of an edge.
PICKED = Style("edge", "what the caption explains", YELLOW, 11)

NO_HALO = -1
NEGATED = "negated literal"
# The legend's line for the filled corner, which is shown on a plain clause.
ODD = Style("clause", "right-hand side 1", SLATE, 1, _PAPER)
