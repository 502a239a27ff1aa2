"""The interactive page. Its scripts and style sheet are in static/."""

from .page import Explorer, explore

__all__ = ["Explorer", "explore"]
