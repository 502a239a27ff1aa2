"""Still pictures of formulas, toxic cycles and conflicts."""

from .conflict import draw_conflict
from .formula import draw
from .toxic_cycle import draw_toxic_cycle

__all__ = ["draw", "draw_conflict", "draw_toxic_cycle"]
