"""Splitting the constraints into parts that can be solved on their own.

Parts may hang together by a *border* alone: a few long constraints, and a few early gates that
feed many others. They are then solved as if the border were not there, and the border after them.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...utils.compressed_rows import pointers, row_of_entries
from ...utils.types import Indices
from ..bit_blocks import BITS
from .circuit import CONSTANT, SYMBOL, Circuit

MANY_WIRES = 64  # a gate with more inputs is long, and one with more outputs is heavy
_HALF_TILE = BITS // 2  # the most long rows, and the most symbols, of a border: it fits one tile


class Border(NamedTuple):
    long_constraints: Indices
    last_shared: int  # any part may use the gates up to this one


def long_rows(indptr: Indices) -> Indices:
    """The longest rows, as far as they are long and a border has room for them."""
    lengths = np.diff(indptr)
    rows = np.flatnonzero(lengths > MANY_WIRES)
    return rows[np.argsort(lengths[rows])[-_HALF_TILE:]]


def split(circuit: Circuit) -> tuple[list[Circuit], Border | None]:
    """The gates that the constraints depend on, in parts, and the border that they leave out."""
    constraints = circuit.constraints
    if len(constraints) <= BITS:
        return [circuit.upstream(constraints)] if len(constraints) else [], None
    parts = list(_independent_parts(circuit))
    border = _find_border(circuit)
    # Cut the wires that leave a shared gate or enter a long constraint.
    is_cut = circuit.inputs <= border.last_shared
    is_cut |= np.isin(row_of_entries(circuit.indptr), border.long_constraints)
    if is_cut.any():
        indptr = pointers(~is_cut)[circuit.indptr]
        inner = replace(circuit, indptr=indptr, inputs=circuit.inputs[~is_cut])
        inner_parts = list(_independent_parts(inner))
        if 2 * max(map(len, inner_parts)) < max(map(len, parts)):  # the largest part has halved
            return inner_parts, border
    return parts, None


def _find_border(circuit: Circuit) -> Border:
    """Inactivation chooses heavy variables first, so it is enough to share a start of the trail.

    That keeps every pivot the latest symbol of its constraint, as it is without a border.
    """
    first = circuit.first_constraint
    early_outputs = np.bincount(circuit.inputs)[: circuit.symbols[:_HALF_TILE][-1] + 1]
    last_heavy = np.flatnonzero(early_outputs > MANY_WIRES).max(initial=CONSTANT)
    return Border(first + long_rows(circuit.indptr[first:]), last_heavy)


def _independent_parts(whole: Circuit) -> Iterator[Circuit]:
    circuit = whole.upstream(whole.constraints)
    part_of_gate = _pack(circuit)
    if np.ptp(part_of_gate) == 0:
        yield circuit
        return
    # Each part has the constant as its gate 0, and then its own gates.
    by_part = np.argsort(part_of_gate, kind="stable") + 1
    new_place = np.zeros(len(circuit), np.int32)
    for places in np.split(by_part, np.flatnonzero(np.diff(part_of_gate[by_part - 1])) + 1):
        new_place[places] = np.arange(len(places)) + 1
        yield circuit.part(np.append(CONSTANT, places), new_place)


def _pack(circuit: Circuit) -> Indices:
    """Label the gates after the constant. Small components share a label, to fill their tile."""
    component = circuit.components()[1:]
    n_symbols = np.bincount(component, circuit.kinds[1:] == SYMBOL)
    is_small = n_symbols <= _HALF_TILE
    pack = np.cumsum(n_symbols * is_small) // _HALF_TILE
    return np.where(is_small[component], pack[component], -component)
