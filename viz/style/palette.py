"""The colours of every picture. They are Okabe and Ito's, with one meaning each."""

import numpy as np
from matplotlib.colors import LinearSegmentedColormap, to_hex, to_rgb, to_rgba
from matplotlib.typing import ColorType

from xorsat_nx.utils.types import Floats

SKY = "#56b4e9"  # the value 0
ORANGE = "#e69f00"  # the value 1
GREEN = "#009e73"  # known to BP: the mark n
PURPLE = "#cc79a7"  # frozen by WP: the mark f
BLUE = "#0072b2"  # the 2-core
VERMILLION = "#d55e00"  # trouble: a contradiction, or BP in error
YELLOW = "#f0e442"  # what has just changed
INK, SLATE, GREY, MIST, WHITE = "#1a1a1a", "#5c6370", "#9aa0a8", "#dcdfe3", "#ffffff"

# A user's own values take colours that mean nothing else: five of Paul Tol's, and a brown.
FURTHER = ("#332288", "#999933", "#882255", "#44aa99", "#8c510a", "#ddcc77")
# Numbers go from dark to light, which survives a print in grey, but never as light as the page.
COLOR_MAPS = (
    LinearSegmentedColormap.from_list("navy to amber", ["#0d2f66", "#8b8f97", "#f7b733"]),
    LinearSegmentedColormap.from_list("plum to mint", ["#4a1052", "#4f7fa3", "#7fdc9c"]),
    LinearSegmentedColormap.from_list("wine to peach", ["#4d0a18", "#c2504a", "#fdb98a"]),
)


def tint(color: ColorType, strength: float) -> str:
    """The colour mixed with white: strength 1 is the colour itself, and 0 is white."""
    red, green, blue = (1 - strength * (1 - channel) for channel in to_rgb(color))
    return to_hex((red, green, blue))


def is_dark(color: ColorType) -> bool:
    """Whether a background is too dark for the palette, which is made for white."""
    *channels, alpha = to_rgba(color)
    return alpha > 0 and sum(channels) < 1.5


def lettering_on(fills: Floats) -> Floats:
    """For each RGBA fill, white or the colour of ink, whichever reads better on it."""
    lightness = 1 - fills[:, 3] * (1 - fills[:, :3] @ [0.299, 0.587, 0.114])
    return np.where(lightness[:, None] < 0.5, to_rgba(WHITE), to_rgba(INK))
