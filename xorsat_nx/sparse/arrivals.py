"""BPGD without running BP afresh in each iteration.

A message leaves 1/2 in some round, its *arrival*, and never changes again. A clause's message
arrives after the last of those from its other variables. A variable passes on what arrives first
from its other clauses, or 0 if those messages disagree. So arrivals do not depend on values, and
setting a variable can only make them earlier. The kernel keeps the arrivals up to date, and finds
the values of just those messages on which the marginal of the visited variable rests.
"""

from dataclasses import replace

import numpy as np

from ..model.record import NO_CLAUSE, Record
from ..utils.compressed_rows import row_of_entries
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
_BATCH = 64  # the iterations between two chances to show progress and to stop on Ctrl-C


def follow_bp(copy: Record, ucp: Record) -> tuple[Record, Mask]:
    """Turn BPGD that has copied `ucp` into the true one. Also mark the variables that hear 0 and 1.

    The free steps stay as they are, since they do not depend on values.
    """
    system = ucp.system
    order = copy.trail
    visits = copy.times
    values = copy.values.copy()
    reasons = copy.reasons.copy()
    record = replace(copy, values=values, reasons=reasons, reasons_from_bp=True)
    disputed = np.zeros(system.n, bool)
    colptr, clauses = by_column(system, row_of_entries(system.indptr))
    lengths = np.diff(system.indptr)
    done = order[: ucp.consistent_iterations()]
    closed_at = ucp.closing_times()
    _find_reasons(colptr, clauses, ucp.trail, done, visits, closed_at, lengths, reasons)
    if len(done) == system.n:
        return record, disputed

    # Unsigned indices spare numba the test for a negative one, which takes a quarter of the time.
    top_rows = (colptr[:-1] + np.arange(system.n)).astype(np.uint32)
    inbox = np.full((len(clauses) + system.n, 3), (_NEVER, 0, 0), np.uint32)
    inbox[:, _CLAUSE] = np.insert(clauses, colptr[1:], _NO_SENDER)
    inbox[top_rows[done]] = (0, _NO_SENDER, _NEVER)
    inbox[top_rows[done], _VALUE] += values[done]
    is_queued = np.ones(system.m, bool)
    queue = np.arange(1 << system.m.bit_length(), dtype=np.uint32)
    stack = np.empty((2 * len(inbox), 2), np.uint32)
    indptr = system.indptr.view(np.uint32)
    tables = indptr, top_rows[system.indices], inbox, system.rhs, queue, is_queued, stack
    queued = system.m
    starts = range(len(done), system.n, _BATCH)
    for start in track(starts, "BPGD", len(starts)):
        batch = order[start : start + _BATCH]
        queued = _decimate(
            *tables, queued, batch, visits, top_rows, lengths, values, reasons, disputed
        )
    return record, disputed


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
    indptr: Array,
    members: Array,
    inbox: Array,
    rhs: Bits,
    queue: Array,
    is_queued: Mask,
    stack: Array,
    queued: int,
    batch: Indices,
    visits: Indices,
    top_rows: Array,
    lengths: Indices,
    values: Bits,
    reasons: Indices,
    disputed: Mask,
) -> int:
    """Set the variables of a batch, and give the number of clauses that are then in the queue.

    `members` lists the variables of each clause by their top rows.
    """
    for x in batch:
        _update_arrivals(indptr, members, inbox, queue, is_queued, queued)
        top = top_rows[x]
        best = (_HALF, 0, NO_CLAUSE)  # 0 wins over 1, and then the shortest clause wins
        queued = 0
        while inbox[top + queued, _CLAUSE] != _NO_SENDER:
            row = top + queued
            a = inbox[row, _CLAUSE]
            if inbox[row, _ARRIVAL] < _NEVER:
                value = _find_value(indptr, members, inbox, rhs, stack, top, row, visits[x])
                disputed[x] |= value + best[0] == 1
                if (value, lengths[a], a) < best:
                    best = (value, lengths[a], a)
                values[x] = best[0]
                reasons[x] = best[2]
            lengths[a] -= 1
            queue[queued] = a
            is_queued[a] = True
            queued += 1
        inbox[top] = (0, _NO_SENDER, _NEVER + np.int64(values[x]))
    return queued


@subroutine
def _update_arrivals(
    indptr: Array, members: Array, inbox: Array, queue: Array, is_queued: Mask, tail: int
) -> None:
    """Let the clauses of the queue send afresh, and queue those that then hear something sooner."""
    head = 0
    wrap = len(queue) - 1
    while head < tail:
        a = queue[head & wrap]
        is_queued[a] = False
        head += 1
        if head + _AHEAD < tail:
            _prefetch_members(indptr, members, inbox, queue[(head + _AHEAD) & wrap])
        last = second_last = 0
        for entry in range(indptr[a], indptr[a + 1]):
            top = members[entry]
            heard = inbox[top + (inbox[top, _CLAUSE] == a), _ARRIVAL]
            second_last = max(second_last, min(last, heard))
            last = max(last, heard)
        for entry in range(indptr[a], indptr[a + 1]):
            top = row = members[entry]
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
                queue[tail & wrap] = b
                tail += not is_queued[b]
                is_queued[b] = True
                prefetch(members, indptr[b])
                other += 1


@subroutine
def _find_value(
    indptr: Array,
    members: Array,
    inbox: Array,
    rhs: Bits,
    stack: Array,
    own_top: int,
    row: int,
    t: int,
) -> int:
    """Search backwards from a message, depth first, for its value in iteration t.

    A message stays on the stack until it has the values of all messages that it passes on.
    """
    stack[0, 0] = own_top
    stack[0, 1] = row
    height = 1
    while height:
        before = height
        own_top = stack[height - 1, 0]
        row = stack[height - 1, 1]
        a = inbox[row, _CLAUSE]
        value = np.int64(rhs[a])
        for entry in range(indptr[a], indptr[a + 1]):
            top = members[entry]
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
                        stack[height, 0] = top
                        stack[height, 1] = source
                        _prefetch_members(indptr, members, inbox, inbox[source, _CLAUSE])
                source += 1
            value ^= heard
            height += must_wait
        if height == before:
            inbox[row, _VALUE] = 2 * t + value
            height -= 1
    return int(value)


@subroutine
def _prefetch_members(indptr: Array, members: Array, inbox: Array, a: int) -> None:
    for entry in range(indptr[a], indptr[a + 1]):
        prefetch(inbox, members[entry])
