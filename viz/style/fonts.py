"""Typesetting and measuring text, and turning it into outlines that are quick to paint."""

import re
from functools import lru_cache, partial
from typing import Any

from matplotlib import rcParams
from matplotlib.backends.backend_pgf import FigureCanvasPgf
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

from .markup import in_math_mode, pieces, source
from .sizes import SMALLEST_TEXT

FAMILY = "DejaVu Sans"  # comes with matplotlib, and supplies ⊕ and ¬ if the user's typeface cannot
_SIZE = 100


def families() -> tuple[str, ...]:
    """The user's typefaces and then the fallback. A generic name stands for its first choice."""
    if rcParams["text.usetex"]:  # LaTeX chooses the typeface, and its usual ones are narrower
        return (FAMILY,)
    return tuple(dict.fromkeys([FontProperties().get_name(), *rcParams["font.family"][1:], FAMILY]))


def typeset(text: Text, dollars: bool = False) -> Text:
    """Have a text set in the user's typeface, in the current `math_mode`, and safely by LaTeX.

    Every text with words or names goes through here. Its string stays plain, and is translated
    only when it is rendered, since any figure may be saved as PGF. ``$…$`` holds mathematics only
    with `dollars`.
    """
    text.set(parse_math=dollars, usetex=rcParams["text.usetex"], fontfamily=list(families()))
    # Matplotlib passes each line through this method, both to measure it and to render it.
    vars(text)["_preprocess_math"] = partial(_translated, text, text.get_text(), in_math_mode())
    return text


def _translated(text: Text, content: str, math: bool, line: str) -> tuple[str, bool | str]:
    dollars = text.get_parse_math()
    if dollars and text.get_text() != content:  # the user's own label may hold any LaTeX
        return Text._preprocess_math(text, line)  # type: ignore[attr-defined, no-any-return]
    latex = text.get_usetex() or isinstance(text.figure.canvas, FigureCanvasPgf)
    return source(pieces(line, math, dollars), latex, text.get_fontweight() == "bold")


def font_size(setting: Any = None) -> float:
    """A size of the user's style in points, such as "axes.titlesize", but never under 6.

    The default is that of plain text. Styles for talks leave "font.size" alone and enlarge each
    kind of text, so it is at least that of tick labels.
    """
    if setting is None:
        return max(font_size("font.size"), font_size("xtick.labelsize"))
    return max(SMALLEST_TEXT, FontProperties(size=rcParams[setting]).get_size_in_points())


def _font(families: tuple[str, ...], bold: bool) -> FontProperties:
    return FontProperties(family=list(families), weight="bold" if bold else "normal", size=_SIZE)


@lru_cache(maxsize=1024)
def _advance(character: str, families: tuple[str, ...], bold: bool) -> float:
    def measure(text: str) -> float:
        font = _font(families, bold)
        return float(text_to_path.get_text_width_height_descent(text, font, False)[0])

    return (measure(f"|{character}|") - measure("||")) / _SIZE


@lru_cache(maxsize=1024)
def _formula_width(formula: str, fontset: str) -> float:
    font = FontProperties(size=_SIZE, math_fontfamily=fontset)
    return float(text_to_path.get_text_width_height_descent(f"${formula}$", font, True)[0]) / _SIZE


def text_width(text: str, bold: bool = False) -> float:
    """The width of the longest line, in multiples of the font size, with a margin for hinting."""
    names = families()
    widths = []
    for line in text.split("\n"):
        parts = pieces(line, in_math_mode())
        width = sum(_advance(character, names, bold) for character in "".join(parts[::2]))
        for formula in parts[1::2]:
            # All digits are equally wide, so few formulas need to be parsed.
            width += _formula_width(re.sub(r"\d", "0", formula), rcParams["mathtext.fontset"])
        widths.append(width)
    return 1.04 * max(widths)


def wrapped(text: str, width: float, bold: bool = False) -> str:
    """Break lines to a width in multiples of the font size, but never around = or after ⊕."""
    lines = []
    for paragraph in text.replace(" = ", "\0=\0").replace("⊕ ", "⊕\0").split("\n"):
        lines.append("")
        for word in paragraph.split(" "):
            longer = f"{lines[-1]} {word}".lstrip().replace("\0", " ")
            if lines[-1] and text_width(longer, bold) > width:
                lines.append(word.replace("\0", " "))
            else:
                lines[-1] = longer
    return "\n".join(lines)


def outline(text: str, bold: bool = False, angle: float = 0) -> Path:
    """The text at font size 1, centred on the origin and turned by `angle` degrees."""
    written, ismath = source(pieces(text, in_math_mode()), rcParams["text.usetex"], bold)
    return _outline(written, ismath, _font(families(), bold), angle, is_sign=len(text) == 1)


@lru_cache(maxsize=4096)
def _outline(text: str, ismath: Any, font: FontProperties, angle: float, is_sign: bool) -> Path:
    if not text.strip():
        return Path([(0, 0)], [Path.MOVETO])
    vertices, codes = text_to_path.get_text_path(font, text, ismath)
    path = Path(vertices, codes)
    box = path.get_extents()
    middle = (box.y0 + box.y1) / 2 if is_sign or ismath else 0.35 * _SIZE
    centred = Affine2D().translate(-(box.x0 + box.x1) / 2, -middle)
    return path.transformed(centred.scale(1 / _SIZE).rotate_deg(angle))
