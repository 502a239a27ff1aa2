"""Checks on arguments. Each returns the clean value or raises an error that names the argument."""

import math
from collections.abc import Collection, Iterable, Mapping, Set
from numbers import Integral, Real
from typing import Any

import numpy as np

from .errors import FormulaError
from .types import Array, Bits, Indices
from .wording import brief, counted

_NUMBERS = (int, float, np.integer, np.floating, np.bool_)


def is_bit(value: object) -> bool:
    return isinstance(value, _NUMBERS) and value in (0, 1)


def bit(value: object, name: str) -> int:
    if not is_bit(value):
        raise FormulaError(f"{name} must be 0 or 1, not {brief(value)}")
    return 1 if value else 0


def integer(value: object, name: str, *, least: int = 0, most: int | None = None) -> int:
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if least <= number and (most is None or number <= most):
            return number
    bounds = f"of at least {least}" if most is None else f"from {least} to {most:,}"
    raise FormulaError(f"{name} must be an integer {bounds}, not {brief(value)}")


def degree(value: object, name: str, *, most: int | None = None) -> int:
    """An integer that may come as a float, since a sweep passes every degree as a float."""
    if isinstance(value, float | np.floating) and value.is_integer():
        value = int(value)
    return integer(value, name, most=most)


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


def plain_array(values: object, name: str) -> Array:
    """The values as a numpy array. Numbers that pandas or sympy hold as objects are converted."""
    _check_field(values, name)
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        raise FormulaError(f"{name} has masked entries; give them values with {name}.filled")
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise FormulaError(f"the rows of {name} must have equal lengths") from error
    if array.dtype != object or not array.ndim:
        return array
    entries = array.ravel().tolist()
    kinds = set(map(type, entries))
    strange = {kind for kind in kinds if not issubclass(kind, Real | np.bool_)}
    if strange:
        at = next(i for i, entry in enumerate(entries) if type(entry) in strange)
        place = ", ".join(map(str, np.unravel_index(at, array.shape)))
        raise FormulaError(f"{name}[{place}] must be a number, not {brief(entries[at])}")
    if all(issubclass(kind, bool | np.bool_) for kind in kinds):
        return array.astype(bool)
    are_integers = all(issubclass(kind, Integral) for kind in kinds)
    try:
        return array.astype(np.int64 if are_integers else float)
    except OverflowError as error:
        raise FormulaError(f"{name} holds a number that is far too large") from error


def _check_field(values: object, name: str) -> None:
    """An array of the galois package tells its field, which numpy would forget."""
    parts = values if isinstance(values, list | tuple) else [values]
    for kind in set(map(type, parts)):
        order = getattr(kind, "order", 2) if hasattr(kind, "characteristic") else 2
        if order != 2:
            raise FormulaError(
                f"{name} is over GF({order}), but a formula is over GF(2); if its 0s and 1s are "
                f"meant as bits, pass numpy.asarray({name})"
            )


def vector(values: object, name: str) -> Array:
    """A one-dimensional array of numbers."""
    if isinstance(values, Mapping | Set):
        raise FormulaError(f"{name} must be a sequence, not a {type(values).__name__}")
    array = plain_array(values if getattr(values, "ndim", 0) else items(values, name), name)
    if array.ndim != 1 or array.dtype.kind not in "biuf":
        raise FormulaError(f"{name} must be a flat sequence of numbers, not {brief(values)}")
    return array


def bits(values: object, name: str, length: int) -> Bits:
    """A new uint8 array of `length` zeros and ones, from a sequence or a single row or column."""
    shape = getattr(values, "shape", ())
    if hasattr(values, "toarray") and math.prod(shape) == length:  # a scipy sparse array
        values = values.toarray()
    if len(shape) == 2 or isinstance(values, list | tuple):
        table = plain_array(values, name)
        if table.ndim == 2 and 1 not in table.shape:
            raise FormulaError(f"{name} must be one row or column, not of shape {table.shape}")
        if table.ndim in (1, 2) and table.dtype.kind in "biuf":
            values = table.ravel()
    array = vector(values, name)
    if len(array) != length:
        raise FormulaError(f"{name} must hold {counted(length, 'bit')}, not {len(array):,}")
    wrong = np.flatnonzero((array != 0) & (array != 1))
    if wrong.size:
        raise FormulaError(f"{name}[{wrong[0]}] must be 0 or 1, not {brief(array[wrong[0]])}")
    return array.astype(np.uint8)


def indices(values: object, name: str, size: int) -> Indices:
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
