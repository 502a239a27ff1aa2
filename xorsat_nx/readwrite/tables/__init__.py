"""Matrices that are written out entry by entry.

`plain` finds the rows of a table, and `printed` those of a matrix in brackets. For both, `cells`
splits a row into bits, `header` finds the names of the columns, and `remarks` reads the titles and
comments. The entries of a `quasi_cyclic` code are shifts instead of bits.
"""

from ..streams import Reading
from . import plain, printed


def read(text: bytes, as_vector: bool = False) -> Reading:
    """With `as_vector`, the caller expects a single row or column."""
    reader = printed.read if printed.looks_printed(text) else plain.read
    return reader(text, as_vector)
