"""Setting the properties of artists without undoing what a user has set on them."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist


class Settings:
    """A property whose value differs from the one given here is the user's, and is left alone."""

    def __init__(self) -> None:
        self._given: dict[tuple[Artist, str], Any] = {}
        self._taken_over: set[tuple[Artist, str]] = set()

    def is_users(self, artist: Artist, name: str) -> bool:
        """Whether the user has ever changed this property."""
        key = artist, name
        if key in self._given and not _same(self._given[key], _read(artist, name)):
            self._taken_over.add(key)
        return key in self._taken_over

    def set(self, artist: Artist, **properties: Any) -> None:
        """Set those of the properties that the user has not changed."""
        for name, value in properties.items():
            if not self.is_users(artist, name):
                getattr(artist, f"set_{name}")(value)
                self._given[artist, name] = _read(artist, name)


def _read(artist: Artist, name: str) -> Any:
    value = getattr(artist, f"get_{name}")()
    if name == "linestyle":  # dashes grow with the width of the line, so only their shape counts
        dashes = value[0][1]
        return () if dashes is None else np.round(np.divide(dashes, sum(dashes) or 1), 6)
    return np.array(value) if isinstance(value, np.ndarray | list | tuple) else value


def _same(first: Any, second: Any) -> bool:
    if isinstance(first, np.ndarray) or isinstance(second, np.ndarray):
        return np.array_equal(first, second)
    return bool(first == second)
