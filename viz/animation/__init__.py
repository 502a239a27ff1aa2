"""Movies of runs, of message passing and of peeling."""

from .movie import Movie
from .rounds import animate_messages, animate_peeling
from .runs import animate

__all__ = ["Movie", "animate", "animate_messages", "animate_peeling"]
