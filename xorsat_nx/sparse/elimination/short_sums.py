"""What a few substitutions decide, without the dense phase.

Replacing the latest gate of a sum by its inputs, again and again, ends at the latest symbol that
the sum depends on. On a structured formula that takes a few steps, however large the formula is.
On a random one the sum soon grows long, and is left to the dense phase.
"""

import numpy as np

from ...utils.compressed_rows import entries_of_rows, pointers
from ...utils.types import Bits, Indices, Mask
from ..jit import Kernel, subroutine
from .circuit import CONSTANT, SYMBOL, Circuit

MAX_TERMS = 64
# An effort counts the inputs that are added to one sum.
_MOST_EFFORT = 1024
_LEAST_EFFORT = 16
_TOO_LONG = -1


@subroutine
def expand(
    gate: int, kinds: Bits, spans: Indices, inputs: Indices, terms: Indices, effort: int
) -> tuple[int, int]:
    """Write a gate as a sum of ascending `terms` of which the last, if any, is a symbol.

    Gives their count, or _TOO_LONG, and the constant of the sum.
    """
    count = constant = 0
    while kinds[gate] != SYMBOL:
        constant ^= kinds[gate]
        for entry in range(spans[gate, 0], spans[gate, 1]):
            effort -= 1
            if effort < 0 or count == len(terms):
                return _TOO_LONG, 0
            place = count
            while place and terms[place - 1] > inputs[entry]:
                place -= 1
            if place and terms[place - 1] == inputs[entry]:  # equal terms cancel
                count -= 1
                for i in range(place - 1, count):
                    terms[i] = terms[i + 1]
            else:
                for i in range(count, place, -1):
                    terms[i] = terms[i - 1]
                terms[place] = inputs[entry]
                count += 1
        if count == 0:
            return 0, constant
        count -= 1
        gate = terms[count]
    return count + 1, constant


def _spans(circuit: Circuit) -> Indices:
    """Where the inputs of each gate start and end, in a form that kernels can change."""
    return np.column_stack([circuit.indptr[:-1], circuit.indptr[1:]])


def solve_short_constraints(circuit: Circuit, few: int) -> tuple[Circuit, bool]:
    """Solve each constraint that stays short for its latest symbol, which becomes a gate.

    Gives the circuit with the other constraints alone, and whether no solved one was 0 = 1.
    Nothing is done if there are at most `few` constraints.
    """
    first = circuit.first_constraint
    n_constraints = len(circuit) - first
    n_inputs = len(circuit.inputs)
    if n_constraints <= few:
        return circuit, True
    most_pivots = min(n_constraints, len(circuit.symbols))
    # The room for the inputs of new gates stays within a few times the circuit's own memory.
    room = min(MAX_TERMS * most_pivots, 4 * n_inputs + MAX_TERMS)
    inputs = np.empty(min(n_inputs + room, np.iinfo(np.int32).max), np.int32)
    inputs[:n_inputs] = circuit.inputs
    kinds = circuit.kinds.copy()
    spans = _spans(circuit)
    stays = np.ones(len(circuit), bool)
    terms = np.empty(MAX_TERMS, np.int32)
    _solve_constraints(first, n_inputs, kinds, spans, inputs, terms, stays)
    consistent = not kinds[~stays].any()
    if stays.all():
        return circuit, consistent
    kept = np.flatnonzero(stays)
    indptr = pointers(spans[kept, 1] - spans[kept, 0])
    entries = entries_of_rows(spans.ravel(), 2 * kept)  # as pointers, every other row is a span
    rest = Circuit(kinds[kept], indptr, inputs[entries], circuit.gates[: len(kept)], first)
    return rest, consistent


@Kernel
def _solve_constraints(
    first: int, used: int, kinds: Bits, spans: Indices, inputs: Indices, terms: Indices, stays: Mask
) -> None:
    """A constraint that does not stay is left with its sum as its kind, which should be 0."""
    effort = _MOST_EFFORT
    for gate in range(first, len(kinds)):
        count, constant = expand(gate, kinds, spans, inputs, terms, effort)
        if count == _TOO_LONG or used + count > len(inputs):
            effort = max(effort >> 1, _LEAST_EFFORT)  # a long sum is usually followed by more
            continue
        if count:  # the latest symbol becomes the sum of the other terms
            effort = _MOST_EFFORT
            symbol = terms[count - 1]
            for i in range(count - 1):
                inputs[used + i] = terms[i]
            kinds[symbol] = constant
            spans[symbol, 0] = used
            spans[symbol, 1] = used + count - 1
            used = used + count - 1
            constant = 0
        else:
            effort = min(2 * effort, _MOST_EFFORT)
        kinds[gate] = constant
        stays[gate] = False


def bound_latest_symbols(circuit: Circuit, is_free: Mask) -> tuple[Indices, Mask]:
    """Bound the latest free symbol of each of the first gates, and tell where the bound is exact.

    CONSTANT stands for none.
    """
    latest = np.zeros(len(is_free), np.int32)
    is_exact = np.ones(len(is_free), bool)
    terms = np.empty(MAX_TERMS, np.int32)
    spans = _spans(circuit)
    _bound_latest(circuit.kinds, spans, circuit.inputs, is_free, terms, latest, is_exact)
    return latest, is_exact


@Kernel
def _bound_latest(
    kinds: Bits,
    spans: Indices,
    inputs: Indices,
    is_free: Mask,
    terms: Indices,
    latest: Indices,
    is_exact: Mask,
) -> None:
    effort = _MOST_EFFORT
    for gate in range(1, len(latest)):
        if kinds[gate] == SYMBOL:
            latest[gate] = gate
            is_exact[gate] = is_free[gate]
            continue
        bound = CONSTANT
        holders = 0
        exact = True
        for entry in range(spans[gate, 0], spans[gate, 1]):
            term = inputs[entry]
            if latest[term] > bound:
                bound = latest[term]
                holders = 0
                exact = True
            if latest[term] == bound:
                holders = holders + 1
                exact = exact and is_exact[term]
        if exact and bound != CONSTANT and holders % 2 == 0:  # the latest symbol cancels
            count = expand(gate, kinds, spans, inputs, terms, effort)[0]
            if count == _TOO_LONG:
                effort = max(effort >> 1, _LEAST_EFFORT)
                exact = False
            else:
                effort = _MOST_EFFORT
                bound = terms[count - 1] if count else CONSTANT
                exact = count == 0 or is_free[bound]
        latest[gate] = bound
        is_exact[gate] = exact
        if bound == CONSTANT:  # later sums need not expand this gate again
            spans[gate, 1] = spans[gate, 0]
