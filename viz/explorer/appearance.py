"""The colours, styles and sizes of the page, all taken from `style`."""

from typing import Any

from ..style import palette, styles
from ..style.curves import CURVES
from ..style.dark import on_dark
from ..style.fonts import FAMILY
from ..style.sizes import MARKER_SHARE, PARITY_CORNER, SQUARE_SIDE

# Lengths are in units of the least distance between two nodes.
_RADIUS = 0.45 * MARKER_SHARE  # a little less than half, to leave room for the outline
_REACH = 1.38 * _RADIUS  # how far a halo or a badge reaches, with its outline
_LINE = 0.028  # the width of a plain edge
CLEARANCE = _REACH + _LINE * max(s.weight for s in styles.STYLES if s.kind == "edge") / 2

_COLORS = {
    "ground": palette.WHITE,
    "panel": palette.tint(palette.MIST, 0.25),
    "mist": palette.MIST,
    "grey": palette.GREY,
    "slate": palette.SLATE,
    "ink": palette.INK,
    "alarm": palette.VERMILLION,
    "luck": palette.GREEN,
    "zero": palette.SKY,
    "one": palette.ORANGE,
    "chosen": palette.tint(palette.YELLOW, 0.35),
}

# Only the focused views have this state. Its number follows those of `STYLES`.
_CANCELS_BEYOND = styles.STYLES[styles.PEELED_VARIABLE]._replace(
    meaning="cancels with a clause not drawn", stroke=palette.GREY, ink=palette.SLATE
)


def appearance() -> dict[str, Any]:
    """The part of the page's data that says how things look."""
    table = [*styles.STYLES, _CANCELS_BEYOND, styles.ODD]
    used = {color for style in table for color in (style.stroke, style.fill, style.ink)}
    used.update(curve["color"] for curve in CURVES.values())
    return {
        "styles": [{**style._asdict(), "corner": style.corner} for style in table],
        "colors": _COLORS,
        "onDark": {c: on_dark(c) for c in sorted({*used, *_COLORS.values()})},
        "font": f"{FAMILY}, Verdana, sans-serif",
        "sizes": {
            "radius": _RADIUS,
            "side": 2 * _RADIUS * SQUARE_SIDE,
            "reach": _REACH,
            "line": _LINE,
            "clearance": CLEARANCE,
            "corner": PARITY_CORNER,
        },
        # The scripts give some states to nodes and edges themselves, and know them by these names.
        "roles": {name: at for name, at in vars(styles).items() if type(at) in (int, tuple)}
        | {"CANCELS_BEYOND": len(table) - 2, "ODD": len(table) - 1},
    }


def color_rules() -> str:
    """The CSS variables that the style sheets use, for a light and a dark ground."""
    light = " ".join(f"--{name}: {color};" for name, color in _COLORS.items())
    dark = " ".join(f"--{name}: {on_dark(color)};" for name, color in _COLORS.items())
    return f":root {{ {light} }}\n@media (prefers-color-scheme: dark) {{ :root {{ {dark} }} }}"
