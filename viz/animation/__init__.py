"""Movies of runs, of message passing and of peeling."""

from .messages import animate_messages
from .movie import Movie
from .peeling import animate_peeling
from .runs import animate

__all__ = ["Movie", "animate", "animate_messages", "animate_peeling"]
