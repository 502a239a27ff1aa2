"""The styles of curves, shaded windows and event markers in charts."""

from typing import Any

from . import palette

# In the order of painting: the curves often coincide, so each is thinner than the last.
CURVES: dict[str, dict[str, Any]] = {
    "wp": {"label": "frozen by WP", "color": palette.PURPLE, "lw": 4.6},
    "exact": {"label": "fixed", "color": palette.INK, "lw": 2.6},
    "bp": {"label": "BP says fixed", "color": palette.GREEN, "lw": 1.4},
}
NULLITY: dict[str, Any] = {"label": "nullity", "color": palette.GREY, "lw": 2.6}
LIMIT: dict[str, Any] = {"color": palette.INK, "lw": 1.3, "ls": (0, (1, 1.7)), "zorder": 3}
THRESHOLD: dict[str, Any] = {"color": palette.SLATE, "lw": 0.9, "ls": (0, (5, 3)), "zorder": 1}
# Between the jumps of two curves.
WINDOWS: dict[tuple[str, str], tuple[str, dict[str, Any]]] = {
    ("wp", "exact"): ("reconstruction", {"facecolor": palette.tint(palette.PURPLE, 0.2), "lw": 0}),
    ("exact", "bp"): (
        "BP is wrong",
        {
            "facecolor": palette.tint(palette.VERMILLION, 0.13),
            "edgecolor": palette.tint(palette.VERMILLION, 0.3),
            "hatch": "//",
            "lw": 0,
        },
    ),
}
EVENT_MARKERS: dict[str, dict[str, Any]] = {
    "lucky": {"label": "lucky choice", "marker": "^", "mfc": palette.GREEN, "mec": palette.GREEN},
    "fatal": {"label": "fatal choice", "marker": "v", "mfc": palette.VERMILLION},
    "toxic": {"label": "toxic cycle", "marker": "o", "mfc": palette.WHITE},
    "conflict": {"label": "conflict", "marker": "X", "mfc": palette.VERMILLION},
}
