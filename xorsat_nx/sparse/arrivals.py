"""BPGD without running BP afresh in each iteration.

A message leaves 1/2 in some round, its *arrival*, and never changes again. A clause's message
arrives after the last of those from its other variables. A variable passes on what arrives first
from its other clauses, or 0 if those messages disagree. So arrivals do not depend on values, and
setting a variable can only make them earlier. The kernel keeps the arrivals up to date, and finds
the values of just those messages on which the marginal of the visited variable rests.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..model.record import NO_CLAUSE, Record
from ..utils.progress import track
from ..utils.types import Array, Bits, Indices, Mask
from .bit_blocks import prefetch
from .columns import by_column
from .jit import Kernel, subroutine

# The table `inbox` holds the messages to variables. Each variable has a row for each of its
# clauses, sorted by arrival, and then a row without a clause. The top row of a variable that is set
# has no clause either, and the arrival 0. _VALUE is 2t + value if iteration t has found the value.
_ARRIVAL, _CLAUSE, _VALUE = range(3)
_NEVER = _NO_SENDER = 2**31 - 2
_HALF = 2  # the value of a message that never arrives
_AHEAD = 2  # how early the variables of a queued clause are prefetched
# Progress shows and Ctrl-C works between batches of iterations. One iteration can change the whole
# inbox, so a large formula gets smaller batches.
_BATCH = 64
_ROWS_PER_BATCH = 20_000_000


class _State(NamedTuple):
    """Indices are unsigned, which spares numba a test for negative ones at every access."""

    indptr: Array
    members: Array  # the variables of each clause, by their top rows in the inbox
    inbox: Array
    rhs: Bits
    queue: Array  # a ring of clauses, whose length is a power of two
    is_queued: Mask
    stack: Array  # messages, each as the top row of its variable and its own row


def follow_bp(copy: Record, ucp: Record, agreeing: int) -> tuple[Record, Mask]:
    """Turn BPGD that has copied `ucp` into the true one. Also mark the variables that hear 0 and 1.

    The two have the same values in the first `agreeing` iterations, and the same free steps in all.
    """
    system = ucp.system
    run = replace(
        copy, values=copy.values.copy(), reasons=copy.reasons.copy(), reasons_from_bp=True
    )
    disputed = np.zeros(system.n, bool)
    colptr, clauses = by_column(system)
    lengths = np.diff(system.indptr)
    done = run.trail[:agreeing]
    _find_reasons(
        colptr, clauses, ucp.trail, done, run.times, ucp.closing_times(), lengths, run.reasons
    )
    if agreeing == system.n:
        return run, disputed

    top_rows = (colptr[:-1] + np.arange(system.n)).astype(np.uint32)
    inbox = np.full((len(clauses) + system.n, 3), (_NEVER, 0, 0), np.uint32)
    inbox[:, _CLAUSE] = np.insert(clauses, colptr[1:], _NO_SENDER)
    inbox[top_rows[done]] = (0, _NO_SENDER, _NEVER)
    inbox[top_rows[done], _VALUE] += run.values[done]
    state = _State(
        system.indptr.view(np.uint32),
        top_rows[system.indices],
        inbox,
        system.rhs,
        np.arange(1 << system.m.bit_length(), dtype=np.uint32),
        np.ones(system.m, bool),
        np.empty((2 * len(inbox), 2), np.uint32),
    )
    queued = system.m
    size = min(_BATCH, 1 + _ROWS_PER_BATCH // len(inbox))
    starts = range(agreeing, system.n, size)
    for start in track(starts, "BPGD", len(starts), "batch", by_default=True):
        batch = run.trail[start : start + size]
        queued = _decimate(
            state, queued, batch, run.times, top_rows, lengths, run.values, run.reasons, disputed
        )
    return run, disputed


@Kernel
def _find_reasons(
    colptr: Indices,
    clauses: Indices,
    trail: Indices,
    order: Indices,
    visits: Indices,
    complete_at: Indices,
    lengths: Indices,
    reasons: Indices,
) -> None:
    """Replace UCP's reasons by the shortest clauses that send a message, while all messages agree.

    `complete_at` becomes the iteration after which a clause hears from all its variables. A clause
    that forced x hears from x last: once x is set, or hears from another clause.
    """
    for x in trail[::-1]:
        if reasons[x] != NO_CLAUSE:
            complete_at[reasons[x]] = visits[x]
            for a in clauses[colptr[x] : colptr[x + 1]]:
                complete_at[reasons[x]] = min(complete_at[reasons[x]], complete_at[a])
    for x in order:
        forcing = reasons[x]
        shortest = _NEVER
        for a in clauses[colptr[x] : colptr[x + 1]]:
            if (a == forcing or complete_at[a] < visits[x]) and lengths[a] < shortest:
                shortest = lengths[a]
                reasons[x] = a
            lengths[a] -= 1


@Kernel
def _decimate(
    state: _State,
    queued: int,
    batch: Indices,
    visits: Indices,
    top_rows: Array,
    lengths: Indices,
    values: Bits,
    reasons: Indices,
    disputed: Mask,
) -> int:
    """Set the variables of a batch, and give the number of clauses that are then in the queue."""
    inbox = state.inbox
    for x in batch:
        _update_arrivals(state, queued)
        top = top_rows[x]
        best = (_HALF, 0, NO_CLAUSE)  # 0 wins over 1, and then the shortest clause wins
        queued = 0
        while inbox[top + queued, _CLAUSE] != _NO_SENDER:
            row = top + queued
            a = inbox[row, _CLAUSE]
            if inbox[row, _ARRIVAL] < _NEVER:
                value = _find_value(state, top, row, visits[x])
                disputed[x] |= value + best[0] == 1
                if (value, lengths[a], a) < best:
                    best = (value, lengths[a], a)
                values[x] = best[0]
                reasons[x] = best[2]
            lengths[a] -= 1
            state.queue[queued] = a
            state.is_queued[a] = True
            queued += 1
        inbox[top] = (0, _NO_SENDER, _NEVER + np.int64(values[x]))
    return queued


@subroutine
def _update_arrivals(state: _State, tail: int) -> None:
    """Let the clauses of the queue send afresh, and queue those that then hear something sooner."""
    inbox = state.inbox
    head = 0
    wrap = len(state.queue) - 1
    while head < tail:
        a = state.queue[head & wrap]
        state.is_queued[a] = False
        head += 1
        if head + _AHEAD < tail:
            _prefetch_members(state, state.queue[(head + _AHEAD) & wrap])
        last = second_last = 0
        for entry in range(state.indptr[a], state.indptr[a + 1]):
            top = state.members[entry]
            heard = inbox[top + (inbox[top, _CLAUSE] == a), _ARRIVAL]
            second_last = max(second_last, min(last, heard))
            last = max(last, heard)
        for entry in range(state.indptr[a], state.indptr[a + 1]):
            top = row = state.members[entry]
            if inbox[top, _ARRIVAL] == 0:
                continue
            heard = inbox[top + (inbox[top, _CLAUSE] == a), _ARRIVAL]
            arrival = 1 + (second_last if heard == last else last)
            while inbox[row, _CLAUSE] != a:
                row += 1
            if arrival >= inbox[row, _ARRIVAL]:
                continue
            while row > top and inbox[row - 1, _ARRIVAL] > arrival:
                inbox[row, _ARRIVAL] = inbox[row - 1, _ARRIVAL]
                inbox[row, _CLAUSE] = inbox[row - 1, _CLAUSE]
                row -= 1
            inbox[row, _ARRIVAL] = arrival
            inbox[row, _CLAUSE] = a
            # The top row is passed on to all other clauses, and the second row to the top one.
            other = top + (row == top)
            while row <= top + 1 and other != row and inbox[other, _CLAUSE] != _NO_SENDER:
                b = inbox[other, _CLAUSE]
                state.queue[tail & wrap] = b
                tail += not state.is_queued[b]
                state.is_queued[b] = True
                prefetch(state.members, state.indptr[b])
                other += 1


@subroutine
def _find_value(state: _State, own_top: int, row: int, t: int) -> int:
    """Search backwards from a message, depth first, for its value in iteration t.

    A message stays on the stack until it has the values of all messages that it passes on.
    """
    inbox = state.inbox
    state.stack[0, 0] = own_top
    state.stack[0, 1] = row
    height = 1
    while height:
        before = height
        own_top = state.stack[height - 1, 0]
        row = state.stack[height - 1, 1]
        a = inbox[row, _CLAUSE]
        value = np.int64(state.rhs[a])
        for entry in range(state.indptr[a], state.indptr[a + 1]):
            top = state.members[entry]
            if top == own_top:
                continue
            source = top + (inbox[top, _CLAUSE] == a)
            first = inbox[source, _ARRIVAL]
            heard = 1
            must_wait = False
            while inbox[source, _ARRIVAL] == first:
                if inbox[source, _CLAUSE] != a:
                    heard &= inbox[source, _VALUE]
                    if inbox[source, _VALUE] < 2 * t:
                        must_wait = True
                        state.stack[height, 0] = top
                        state.stack[height, 1] = source
                        _prefetch_members(state, inbox[source, _CLAUSE])
                source += 1
            value ^= heard
            height += must_wait
        if height == before:
            inbox[row, _VALUE] = 2 * t + value
            height -= 1
    return int(value)


@subroutine
def _prefetch_members(state: _State, a: int) -> None:
    for entry in range(state.indptr[a], state.indptr[a + 1]):
        prefetch(state.inbox, state.members[entry])
