"""Unit propagation, in a given order or in the order that needs the fewest free choices.

Both kernels keep two numbers for each clause: how many variables it has left, and the XOR of
their indices, which names the last one without a search.
"""

import numpy as np

from ..model.record import NO_CLAUSE, Record
from ..model.sparse_formula import System
from ..utils.types import Array
from .bit_blocks import prefetch
from .columns import by_column
from .jit import Kernel

_UNASSIGNED = -1
_TOP_SCORE = 4095  # all higher scores share its stack
_AHEAD = 8  # how many iterations early the clauses of a variable are prefetched


def propagate(system: System, order: Array, coins: Array) -> tuple[Record, Array]:
    """Run UCP. Also give the iterations that violate a clause."""
    colptr, clauses, state, queue = _start(system)
    values = np.zeros(system.n, np.uint8)
    times = np.full(system.n, _UNASSIGNED, np.int32)
    reasons = np.empty(system.n, np.int32)
    trail = np.empty(system.n, np.int32)
    _unit_clause_propagation(
        colptr, clauses, state, queue, order, coins, values, times, reasons, trail
    )
    return Record(system, values, times, reasons, trail), np.unique(state[state[:, 0] == 1, 1])


def inactivate(system: System) -> tuple[Array, Array]:
    """A trail through all variables and each one's forcing clause, with few free choices.

    Choosing a variable sets its whole component of two-variable clauses, so the next choice is
    the component that shortens the most other clauses.
    """
    colptr, clauses, state, queue = _start(system)
    reasons = np.full(system.n, NO_CLAUSE - 1, np.int32)
    trail = np.empty(system.n, np.int32)
    _inactivation(system.indptr, system.indices, colptr, clauses, state, queue, reasons, trail)
    return trail, reasons


def _start(system: System) -> tuple[Array, ...]:
    """The clauses of each variable, the state of each clause, and room for the unit clauses."""
    state = np.empty((system.m, 2), np.int32)
    _fill_state(system.indptr, system.indices, system.rhs, state)
    return *by_column(system), state, np.empty(system.m, np.int32)


@Kernel
def _fill_state(indptr: Array, indices: Array, rhs: Array, state: Array) -> None:
    """Column 0: twice the length plus the right-hand side. Column 1: the XOR of the indices."""
    for a in range(len(rhs)):
        total = 0
        for entry in range(indptr[a], indptr[a + 1]):
            total ^= indices[entry]
        state[a, 0] = 2 * (indptr[a + 1] - indptr[a]) + rhs[a]
        state[a, 1] = total


@Kernel
def _unit_clause_propagation(
    colptr: Array,
    clauses: Array,
    state: Array,
    queue: Array,
    order: Array,
    coins: Array,
    values: Array,
    times: Array,
    reasons: Array,
    trail: Array,
) -> None:
    """Leaves in the state of each clause whether it is violated and, if so, since when."""
    head = tail = t = assigned = 0
    for a in range(len(state)):
        if state[a, 0] >> 1 == 1:
            queue[tail] = a
            tail += 1
    while assigned < len(order):
        if head < tail:
            reason = queue[head]
            head += 1
            if state[reason, 0] >> 1 == 0:
                continue
            x = state[reason, 1]
            value = state[reason, 0] & 1
            for entry in range(colptr[x], colptr[x + 1]):
                if value == 1 and state[clauses[entry], 0] == 2:  # a unit clause demands 0
                    reason = clauses[entry]
                    value = 0
        else:
            x = order[t]
            value = coins[t]
            reason = NO_CLAUSE
            t += 1
            soon = t + _AHEAD
            if soon < len(order) and times[order[soon]] == _UNASSIGNED:
                for entry in range(colptr[order[soon]], colptr[order[soon] + 1]):
                    prefetch(state, clauses[entry])
            if times[x] != _UNASSIGNED:
                continue
        values[x] = value
        times[x] = t
        reasons[x] = reason
        trail[assigned] = x
        assigned += 1
        for entry in range(colptr[x], colptr[x + 1]):
            a = clauses[entry]
            state[a, 0] = (state[a, 0] - 2) ^ value
            state[a, 1] ^= x
            if state[a, 0] >> 1 == 1:
                queue[tail] = a
                tail += 1
                prefetch(colptr, state[a, 1])
            elif state[a, 0] == 1:
                state[a, 1] = t


@Kernel
def _inactivation(
    indptr: Array,
    indices: Array,
    colptr: Array,
    clauses: Array,
    state: Array,
    queue: Array,
    reasons: Array,
    trail: Array,
) -> None:
    """Each turn propagates a unit clause, or else joins the ends of a pair, or else chooses."""
    n = len(trail)
    m = len(state)
    # Components form a union-find forest. Each merger adds a candidate to the stack of its score.
    parent = np.empty(n, np.int32)
    score = np.empty(n, np.int32)
    stacks = np.empty(_TOP_SCORE + 1, np.int32)
    candidate = np.empty(2 * n, np.int32)
    below = np.empty(2 * n, np.int32)
    pairs = np.empty(m, np.int32)  # clauses that have shrunk to two since the last choice
    for level in range(_TOP_SCORE + 1):
        stacks[level] = -1
    for x in range(n):
        parent[x] = x
        score[x] = max(colptr[x + 1] - colptr[x], 2)
        level = min(score[x], _TOP_SCORE)
        candidate[x] = x
        below[x] = stacks[level]
        stacks[level] = x
    candidates = n
    best = _TOP_SCORE
    head = tail = n_pairs = assigned = 0
    for a in range(m):
        if state[a, 0] >> 1 == 1:
            queue[tail] = a
            tail += 1
        elif state[a, 0] >> 1 == 2:
            pairs[n_pairs] = a
            n_pairs += 1

    while assigned < n:
        if head < tail:
            reason = queue[head]
            head += 1
            if state[reason, 0] >> 1 == 0:
                continue
            x = state[reason, 1]
        elif n_pairs:
            n_pairs -= 1
            a = pairs[n_pairs]
            if state[a, 0] >> 1 == 2:
                entry = indptr[a]  # look for a variable that is still unset
                while reasons[indices[entry]] >= NO_CLAUSE:
                    entry += 1
                x, y = indices[entry], indices[entry] ^ state[a, 1]
                while parent[x] != x:
                    parent[x] = parent[parent[x]]
                    x = parent[x]
                while parent[y] != y:
                    parent[y] = parent[parent[y]]
                    y = parent[y]
                if x != y:
                    if score[x] < score[y]:
                        x, y = y, x
                    parent[y] = x
                    score[x] += score[y] - 2
                    level = min(score[x], _TOP_SCORE)
                    candidate[candidates] = x
                    below[candidates] = stacks[level]
                    stacks[level] = candidates
                    best = max(best, level)
                    candidates += 1
            continue
        else:
            while stacks[best] < 0:
                best -= 1
            x = candidate[stacks[best]]
            reason = NO_CLAUSE
            stacks[best] = below[stacks[best]]
            if reasons[x] >= NO_CLAUSE:
                continue
        reasons[x] = reason
        trail[assigned] = x
        assigned += 1
        for entry in range(colptr[x], colptr[x + 1]):
            a = clauses[entry]
            state[a, 0] -= 2
            state[a, 1] ^= x
            if state[a, 0] >> 1 == 1:
                queue[tail] = a
                tail += 1
            elif state[a, 0] >> 1 == 2:
                pairs[n_pairs] = a
                n_pairs += 1
