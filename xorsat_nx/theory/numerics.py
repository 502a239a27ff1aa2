"""Domains, broadcasting and root finding."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from ..utils.errors import FormulaError
from ..utils.types import Floats
from ..utils.validation import integer
from ..utils.wording import brief

Values: TypeAlias = float | Floats  # a float for scalar arguments, and an array otherwise

MAX_K = 500

PARAMETERS = {
    "d": """d : array_like
    The average degree, at least 0.""",
    "k": f"""k : int
    The clause length, from 3 to {MAX_K}.""",
    "theta": """theta : array_like
    The time θ = t / n, from 0 to 1.""",
    "z": """z : array_like
    A share of the variables, from 0 to 1.""",
    "values": """float or numpy.ndarray
    A float if every argument is a number, and otherwise an array in their broadcast shape.""",
}


def clause_length(k: object) -> int:
    return integer(k, "k", least=3, most=MAX_K)


def checked(**arguments: ArrayLike) -> list[Floats]:
    """The arguments as floats of one shape: d ≥ 0, and every other in [0, 1]."""
    arrays = []
    for name, value in arguments.items():
        domain = "d ≥ 0, finite" if name == "d" else f"0 ≤ {name} ≤ 1"
        # The bound on d leaves room to multiply it by k without an overflow.
        most = 1e300 if name == "d" else 1.0
        try:
            array = np.asarray(value).astype(float, casting="same_kind")
        except (TypeError, ValueError):
            raise FormulaError(
                f"{name} must be numbers with {domain}, not {brief(value)}"
            ) from None
        outside = ~((array >= 0) & (array <= most))
        if outside.any():
            raise FormulaError(f"{name} = {array[outside][0]:g} is outside the domain {domain}")
        arrays.append(array)
    try:
        return list(np.broadcast_arrays(*arrays))
    except ValueError:
        shapes = ", ".join(f"{name} {a.shape}" for name, a in zip(arguments, arrays, strict=True))
        raise FormulaError(f"the shapes do not broadcast: {shapes}") from None


def elementwise(function: Callable[..., Any], outputs: int, *arrays: Floats) -> list[Values]:
    """Call a function of floats at every point, and give the values of each of its outputs."""
    rows = [function(*point) for point in zip(*(a.ravel().tolist() for a in arrays), strict=True)]
    return [plain(column.reshape(arrays[0].shape)) for column in np.reshape(rows, (-1, outputs)).T]


def plain(array: Values) -> Values:
    return float(array) if np.ndim(array) == 0 else array


def root(increasing: Callable[[float], float], low: float, high: float) -> float:
    """The zero of an increasing function to full precision, or else the end that is nearest."""
    if increasing(low) >= 0:
        return low
    if increasing(high) <= 0:
        return high
    return float(brentq(increasing, low, high, xtol=1e-300, rtol=1e-15, maxiter=2000, disp=False))
