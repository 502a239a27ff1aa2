"""Turning the plain text of a picture into what mathtext or LaTeX sets.

Titles, labels and captions are written as plain text, such as "a3 says x1 ⊕ x2 = 1". Only the
letters, digits and signs that `_FORMULA` accepts become mathematics, and all else is escaped. So
a user's name cannot run a command.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from matplotlib import rcParams

from xorsat_nx.model.equations import LATEX_ESCAPES

_MATH = ContextVar[bool | None]("math", default=None)

_OPERAND = r"(?:[A-Za-z][0-9]*|[0-9]+(?:[.,][0-9]+)*)"
# The paper's three transitions have no plain form, so they are always set as mathematics.
_TRANSITION = re.compile(r"(θ(?:\^\*|_\*|_cond))")
_FORMULA = re.compile(
    rf"""(?<![^\s(]) (
        {_OPERAND} (?:\ [⊕=/]\ {_OPERAND})+   # an equation
        | θ(?:\^\*|_\*|_cond)
        | [A-Za-z][0-9]+ | (?![aAI])[A-Za-z]  # a name that is no English word
        | [aAI](?=\ ⊕) | (?<=⊕\ )[aAI] | ^[aAI]$
    ) (?=[,.:;?)]*(?:\s|$))""",
    re.VERBOSE,
)
_BETWEEN_DOLLARS = re.compile(r"(?<!\\)\$(.*?)(?<!\\)\$")
# pdflatex knows accented letters, but not these.
_SYMBOLS = zip(
    "⊕×±·¬≤≥→ℓαβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
    re.findall(
        r"\w+",
        """oplus times pm cdot neg leq geq to ell alpha beta gamma delta varepsilon zeta eta
        theta iota kappa lambda mu nu xi pi rho sigma tau upsilon varphi chi psi omega
        Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega""",
    ),
    strict=True,
)
_ESCAPES = LATEX_ESCAPES | {ord(sign): rf"\ensuremath{{\{name}}}" for sign, name in _SYMBOLS}
_ESCAPES[ord("\N{ZERO WIDTH SPACE}")] = ""


@contextmanager
def math_mode(math: bool | None) -> Iterator[None]:
    """Apply the option `math` to all text that is measured or typeset within the block."""
    token = _MATH.set(math)
    try:
        yield
    finally:
        _MATH.reset(token)


def in_math_mode() -> bool:
    """Whether names and equations are now set as mathematics. By default they are under LaTeX."""
    math = _MATH.get()
    return bool(rcParams["text.usetex"] if math is None else math)


def pieces(line: str, math: bool, dollars: bool = False) -> list[str]:
    """A line cut into plain text and formulas by turns. The formulas are written as in LaTeX.

    With `math`, names and equations are formulas. With `dollars`, so is what stands in ``$…$``.
    """
    if dollars:
        first, *rest = _BETWEEN_DOLLARS.split(line)
        found = pieces(first.replace(r"\$", "$"), math)
        for formula, text in zip(rest[::2], rest[1::2], strict=True):
            found += [formula, *pieces(text.replace(r"\$", "$"), math)]
        return found
    found = (_FORMULA if math else _TRANSITION).split(line)
    found[1::2] = map(_as_latex, found[1::2])
    return found


def _as_latex(formula: str) -> str:
    subscripted = re.sub(r"(?<=[A-Za-z])[0-9]+", r"_{\g<0>}", formula)
    subscripted = subscripted.replace("θ", r"\theta").replace("_cond", r"_\mathrm{cond}")
    subscripted = subscripted.replace("*", r"\ast")
    return subscripted.replace("⊕", r"\oplus").replace(",", "{,}")


def source(parts: list[str], latex: bool, bold: bool) -> tuple[str, bool | str]:
    """The string for some `pieces`, and matplotlib's argument `ismath` that goes with it."""
    if len(parts) == 1 and not latex:
        return parts[0], False
    escapes = _ESCAPES if latex else {ord("$"): r"\$"}
    text = "$".join(part if i % 2 else part.translate(escapes) for i, part in enumerate(parts))
    if not latex:
        return text, True
    return rf"\bfseries\boldmath {text}" if bold else text, "TeX"
