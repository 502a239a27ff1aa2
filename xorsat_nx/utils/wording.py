"""Small pieces of the sentences in errors and captions."""

import reprlib

import numpy as np

_MOST_HALVINGS_AS_FRACTION = 10


def brief(value: object) -> str:
    """A repr that fits into an error message."""
    return reprlib.repr(value.item() if isinstance(value, np.generic) else value)


def plain_name(node: object) -> str:
    """A node's name on one line, without control characters."""
    return "".join(c if c.isprintable() else " " for c in str(node))


def counted(count: int, noun: str) -> str:
    """For example "1 clause" and "1,200 clauses"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def size_text(n: int, m: int, separator: str = ", ") -> str:
    """For example "3 variables, 1 clause"."""
    return f"{counted(n, 'variable')}{separator}{counted(m, 'clause')}"


def odds_text(r: int) -> str:
    """The probability of surviving r risky choices, for example "1", "1/8" and "2^-40"."""
    if r > _MOST_HALVINGS_AS_FRACTION:
        return f"2^-{r}"
    return f"1/{2**r:,}" if r else "1"
