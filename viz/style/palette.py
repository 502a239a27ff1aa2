"""The colours of every picture. They are Okabe and Ito's, with one meaning each."""

from collections.abc import Iterable

SKY = "#56b4e9"  # the value 0
ORANGE = "#e69f00"  # the value 1
GREEN = "#009e73"  # BP says fixed: the mark n
PURPLE = "#cc79a7"  # frozen by WP: the mark f
BLUE = "#0072b2"  # the 2-core
VERMILLION = "#d55e00"  # trouble: a contradiction, or BP in error
YELLOW = "#f0e442"  # what has just changed
# The neutral colours, from dark to light.
INK = "#1a1a1a"
SLATE = "#5c6370"
GREY = "#9aa0a8"
MIST = "#dcdfe3"
WHITE = "#ffffff"

# A user's own values take colours that mean nothing else: five of Paul Tol's, and a brown.
FURTHER = ("#332288", "#999933", "#882255", "#44aa99", "#8c510a", "#ddcc77")
# Numbers go from dark to light, which survives a print in grey, but never as light as the page.
COLOR_MAPS = (
    ("#0d2f66", "#8b8f97", "#f7b733"),
    ("#4a1052", "#4f7fa3", "#7fdc9c"),
    ("#4d0a18", "#c2504a", "#fdb98a"),
)


def rgb(color: str) -> list[float]:
    """The three channels of "#rrggbb", each from 0 to 1."""
    return [channel / 255 for channel in bytes.fromhex(color[1:7])]


def as_hex(channels: Iterable[float]) -> str:
    """The inverse of `rgb`."""
    return "#" + bytes(round(255 * channel) for channel in channels).hex()


def tint(color: str, strength: float) -> str:
    """The colour mixed with white: strength 1 is the colour itself, and 0 is white."""
    return as_hex(1 - strength * (1 - channel) for channel in rgb(color))


def is_dark(color: str) -> bool:
    """Whether white reads better on this colour than ink does."""
    red, green, blue = rgb(color)
    # The weights give the brightness as the eye sees it, by ITU-R BT.601.
    return 0.299 * red + 0.587 * green + 0.114 * blue < 0.5
