"""The colours of every picture. They are Okabe and Ito's, with one meaning each."""

from matplotlib.colors import to_hex, to_rgb, to_rgba
from matplotlib.typing import ColorType

SKY = "#56b4e9"  # the value 0
ORANGE = "#e69f00"  # the value 1
GREEN = "#009e73"  # known to BP: the mark n
PURPLE = "#cc79a7"  # frozen by WP: the mark f
BLUE = "#0072b2"  # the 2-core
VERMILLION = "#d55e00"  # trouble: a contradiction, or BP in error
YELLOW = "#f0e442"  # what has just changed
INK, SLATE, GREY, MIST, WHITE = "#1a1a1a", "#5c6370", "#9aa0a8", "#dcdfe3", "#ffffff"


def tint(color: ColorType, strength: float) -> str:
    red, green, blue = (1 - strength * (1 - channel) for channel in to_rgb(color))
    return to_hex((red, green, blue))


def is_dark(color: ColorType) -> bool:
    """The palette is made for white, so on a dark ground pictures bring their own."""
    *channels, alpha = to_rgba(color)
    return alpha > 0 and sum(channels) < 1.5
