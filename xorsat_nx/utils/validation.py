"""Checks on arguments. Each returns the clean value or raises an error that names the argument."""

import math
from collections.abc import Collection, Iterable, Mapping, Set
from numbers import Integral, Real
from typing import Any

import numpy as np

from .errors import FormulaError
from .types import Array
from .wording import brief, counted

_NUMBERS = (int, float, np.integer, np.floating, np.bool_)


def is_bit(value: object) -> bool:
    return isinstance(value, _NUMBERS) and value in (0, 1)


def integer(value: object, name: str, *, least: int = 0, most: int | None = None) -> int:
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if least <= number and (most is None or number <= most):
            return number
    bounds = f"of at least {least}" if most is None else f"from {least} to {most:,}"
    raise FormulaError(f"{name} must be an integer {bounds}, not {brief(value)}")


def real(value: object, name: str, *, most: float = math.inf) -> float:
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
        if 0 <= number <= most and math.isfinite(number):
            return number
    bounds = "of at least 0" if most == math.inf else f"from 0 to {most:g}"
    raise FormulaError(f"{name} must be a finite number {bounds}, not {brief(value)}")


def one_of(value: object, name: str, choices: Collection[str]) -> str:
    if isinstance(value, str) and value in choices:
        return value
    raise FormulaError(f"{name} must be one of {', '.join(choices)}, not {brief(value)}")


def items(values: object, name: str) -> list[Any]:
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise FormulaError(f"{name} must be a sequence, not {brief(values)}")
    return list(values)


def vector(values: object, name: str) -> Array:
    """A one-dimensional array of numbers."""
    if isinstance(values, Mapping | Set):
        raise FormulaError(f"{name} must be a sequence, not a {type(values).__name__}")
    sequence = values if isinstance(values, np.ndarray) and values.ndim else items(values, name)
    try:
        array = np.asarray(sequence)
    except ValueError:
        array = None
    if array is None or array.ndim != 1 or array.dtype.kind not in "biuf":
        raise FormulaError(f"{name} must be a flat sequence of numbers, not {brief(values)}")
    return array


def bits(values: object, name: str, length: int) -> Array:
    """A new uint8 array of `length` zeros and ones."""
    array = vector(values, name)
    if len(array) != length:
        raise FormulaError(f"{name} must hold {counted(length, 'bit')}, not {len(array):,}")
    wrong = np.flatnonzero((array != 0) & (array != 1))
    if wrong.size:
        raise FormulaError(f"{name}[{wrong[0]}] must be 0 or 1, not {brief(array[wrong[0]])}")
    return array.astype(np.uint8)


def indices(values: object, name: str, size: int) -> Array:
    """A new int32 array of indices below `size`, from indices or from a boolean mask."""
    array = vector(list(values) if isinstance(values, Set) else values, name)
    if array.dtype == bool:
        return np.flatnonzero(bits(array, name, size)).astype(np.int32)
    if array.size and array.dtype.kind == "f":
        raise FormulaError(f"{name} must hold integer indices, not {brief(array[0])}")
    wrong = np.flatnonzero((array < 0) | (array >= size))
    if wrong.size:
        raise FormulaError(f"{name} holds {array[wrong[0]]}, outside the indices 0 to {size - 1}")
    return array.astype(np.int32)
