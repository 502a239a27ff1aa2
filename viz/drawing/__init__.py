"""Still pictures of formulas, toxic cycles, conflicts and certificates."""

from .certificate import draw_certificate, draw_fatal_choice
from .conflict import draw_conflict
from .formula import draw
from .toxic_cycle import draw_toxic_cycle

__all__ = ["draw", "draw_certificate", "draw_conflict", "draw_fatal_choice", "draw_toxic_cycle"]
