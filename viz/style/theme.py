"""The palette on the background that the user's style gives a figure."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.colors import to_hex, to_rgba
from matplotlib.figure import Figure, SubFigure

from .dark import on_dark
from .palette import WHITE, is_dark


@dataclass(frozen=True)
class Theme:
    """Call it with a colour of the palette to get the colour to paint on this background."""

    ground: str

    def __call__(self, color: str) -> str:
        """White stands for the background. On a dark one, greys and tints are turned round."""
        if color == WHITE:
            return self.ground
        return on_dark(color) if is_dark(self.ground) else color

    def style(self, keywords: Mapping[str, Any]) -> dict[str, Any]:
        """Keywords for matplotlib, with each colour of the form "#rrggbb" adapted."""
        return {
            key: self(value) if key != "label" and str(value).startswith("#") else value
            for key, value in keywords.items()
        }


def theme_of(surface: Axes | Figure | SubFigure) -> Theme:
    """The theme for painting on an axes or a figure. A clear one is judged by the style's text."""
    face = surface.get_facecolor()
    if to_rgba(face)[3]:
        return Theme(to_hex(face))
    if not isinstance(surface, Figure):
        return theme_of(surface.figure.figure)
    return Theme(WHITE if is_dark(to_hex(rcParams["text.color"])) else "#000000")


def current_style() -> dict[Any, Any]:
    """The user's matplotlib settings, for painting later in the style that holds now."""
    return {key: rcParams[key] for key in rcParams if key != "backend"}


def accepted_style(style: dict[Any, Any]) -> dict[Any, Any]:
    """The settings that this matplotlib accepts, from a style that another version has stored."""
    accepted = {}
    for key, value in style.items():
        with suppress(KeyError, TypeError, ValueError):
            accepted[key] = rcParams.validate[key](value)
    return accepted
