"""Belief and Warning Propagation.

Each message changes at most once, and the changes spread in two mirrored ways. A certain message
(0 or 1 in BP, ``n`` in WP) leaves a clause once *all* of its other inputs are certain, and a
variable once *any* is. The message ``u`` leaves a variable once *all* of its other inputs are
``u``, and a clause once *any* is. So one kernel serves both. It calls the nodes that wait for all
inputs AND nodes, and those that wait for any input OR nodes.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..model.guards import takes_sparse
from ..model.sparse_formula import SparseFormula, System, unwrap
from ..utils.compressed_rows import row_of_entries
from ..utils.docstrings import documented
from ..utils.types import Bits, Floats, Indices, Mask
from ..utils.validation import integer
from ..utils.wording import counted
from .columns import by_column
from .jit import Kernel

_SILENT = 2  # marks a message that has not changed; a changed one is its value, 0 or 1
_PROBABILITY = np.array([0.0, 1.0, 0.5])
_LETTER = np.array(["f", "n", "u"])


@dataclass(frozen=True, repr=False, eq=False)
class Beliefs:
    """The outcome of Belief Propagation, as probabilities of the value 1.

    Attributes
    ----------
    marginals : numpy.ndarray of float
        The marginal of each variable: 0, 0.5 or 1.
    to_clause, to_variable : numpy.ndarray of float
        The message of each edge in either direction, in the order of ``F.matrix.indices``.
    rounds : int
        The number of rounds that changed a message.

    See Also
    --------
    belief_propagation : The function that gives this result.

    Examples
    --------
    >>> beliefs = xs.sparse.belief_propagation(xs.sparse.from_clauses([[1], [1, 2]]))
    >>> beliefs, beliefs.to_variable.tolist()
    (Beliefs(2 of 2 variables known, 3 rounds), [1.0, 0.5, 0.0])
    """

    marginals: Floats
    to_clause: Floats
    to_variable: Floats
    rounds: int

    def __repr__(self) -> str:
        known = np.count_nonzero(self.marginals != 0.5)
        n = len(self.marginals)
        return f"Beliefs({known:,} of {n:,} variables known, {counted(self.rounds, 'round')})"


@dataclass(frozen=True, repr=False, eq=False)
class Warnings:
    """The outcome of Warning Propagation, in the letters ``"n"``, ``"f"`` and ``"u"``.

    Attributes
    ----------
    marks : numpy.ndarray of str
        The mark of each variable.
    to_clause, to_variable : numpy.ndarray of str
        The message of each edge in either direction, in the order of ``F.matrix.indices``.
    rounds : int
        The number of rounds that changed a message.

    See Also
    --------
    warning_propagation : The function that gives this result.

    Examples
    --------
    >>> xs.sparse.warning_propagation(xs.sparse.from_clauses([[1], [2, 3], [2, 3], [3, 4, 5]]))
    Warnings(1 n, 2 f, 2 u, 2 rounds)
    """

    marks: NDArray[np.str_]
    to_clause: NDArray[np.str_]
    to_variable: NDArray[np.str_]
    rounds: int

    def __repr__(self) -> str:
        marks = ", ".join(f"{np.count_nonzero(self.marks == mark):,} {mark}" for mark in "nfu")
        return f"Warnings({marks}, {counted(self.rounds, 'round')})"


Result = TypeVar("Result", Beliefs, Warnings)


@takes_sparse
@documented()
def belief_propagation(F: SparseFormula, *, rounds: int | None = None) -> Beliefs:
    """Run Belief Propagation from uniform messages.

    The marginals and the messages come as the arrays of a `Beliefs`.

    Parameters
    ----------
    {F}
    {rounds}

    See Also
    --------
    xorsat_nx.belief_propagation : The same messages for a graph, and the rules that they follow.
    iter_belief_propagation : The result after each round.

    Examples
    --------
    >>> F = xs.sparse.from_clauses([[1], [1, 2], [2, 3, 4]])
    >>> xs.sparse.belief_propagation(F).marginals.tolist()
    [1.0, 0.0, 0.5, 0.5]
    """
    system = unwrap(F)
    certain = _spread(*_sides(system), system.rhs, rounds)
    zeros, ones = certain.heard.T
    return Beliefs(
        np.where(zeros > 0, 0.0, np.where(ones > 0, 1.0, 0.5)),
        _PROBABILITY[certain.to_and],
        _PROBABILITY[certain.to_or],
        certain.rounds,
    )


@takes_sparse
@documented()
def warning_propagation(F: SparseFormula, *, rounds: int | None = None) -> Warnings:
    """Run Warning Propagation from all-frozen messages.

    The marks and the messages come as the arrays of a `Warnings`.

    Parameters
    ----------
    {F}
    {rounds}

    See Also
    --------
    xorsat_nx.warning_propagation : The same messages for a graph, and what the marks mean.
    iter_warning_propagation : The result after each round.

    Examples
    --------
    >>> F = xs.sparse.from_clauses([[1], [2, 3], [2, 3], [3, 4, 5]])
    >>> xs.sparse.warning_propagation(F).marks.tolist()
    ['n', 'f', 'f', 'u', 'u']
    """
    system = unwrap(F)
    clauses, variables = _sides(system)
    null = _spread(clauses, variables, np.zeros(system.m, np.uint8), rounds)
    uniform = _spread(variables, clauses, np.zeros(system.n, np.uint8), rounds)

    def letters(is_null: Mask, is_uniform: Mask) -> NDArray[np.str_]:
        return _LETTER.take(is_null.view(np.uint8) + 2 * is_uniform.view(np.uint8))

    return Warnings(
        letters(null.heard[:, 0] > 0, uniform.waiting == 0),
        letters(null.to_and != _SILENT, uniform.to_or != _SILENT),
        letters(null.to_or != _SILENT, uniform.to_and != _SILENT),
        max(null.rounds, uniform.rounds),
    )


@takes_sparse
@documented()
def iter_belief_propagation(F: SparseFormula) -> Iterator[Beliefs]:
    """Run Belief Propagation round by round.

    It yields a `Beliefs` with all messages, so every round takes linear time.

    Parameters
    ----------
    {F}

    See Also
    --------
    xorsat_nx.iter_belief_propagation : The same rounds on a graph.
    belief_propagation : Only the last result, in linear time for all rounds together.

    Examples
    --------
    >>> F = xs.sparse.from_clauses([[1], [1, 2]])
    >>> [result.marginals.tolist() for result in xs.sparse.iter_belief_propagation(F)]
    [[1.0, 0.5], [1.0, 0.5], [1.0, 0.0]]
    """
    return _each_round(lambda r: belief_propagation(F, rounds=r))


@takes_sparse
@documented()
def iter_warning_propagation(F: SparseFormula) -> Iterator[Warnings]:
    """Run Warning Propagation round by round.

    It yields a `Warnings` with all messages, so every round takes linear time.

    Parameters
    ----------
    {F}

    See Also
    --------
    xorsat_nx.iter_warning_propagation : The same rounds on a graph.
    warning_propagation : Only the last result, in linear time for all rounds together.

    Examples
    --------
    >>> F = xs.sparse.from_clauses([[1], [1, 2]])
    >>> [result.marks.tolist() for result in xs.sparse.iter_warning_propagation(F)]
    [['n', 'f'], ['n', 'f'], ['n', 'n']]
    """
    return _each_round(lambda r: warning_propagation(F, rounds=r))


def _each_round(after: Callable[[int], Result]) -> Iterator[Result]:
    # Starting afresh takes linear time, and so would a copy of the messages of each round.
    for r in count(1):
        result = after(r)
        if r > max(result.rounds, 1):
            return
        yield result


class _Side(NamedTuple):
    """The clauses, or the variables. Edges are numbered as in ``F.matrix.indices``."""

    starts: Indices
    edges: Indices  # those of node i are edges[starts[i]:starts[i + 1]]
    owner: Indices  # the node on this side of each edge


class _Spread(NamedTuple):
    to_or: Bits
    to_and: Bits
    waiting: Indices  # the silent inputs of each AND node
    heard: Indices  # the zeros and ones that each OR node has received
    rounds: int


def _sides(system: System) -> tuple[_Side, _Side]:
    edges = np.arange(len(system.indices), dtype=np.int32)
    sides = (
        _Side(system.indptr, edges, row_of_entries(system.indptr)),
        _Side(*by_column(system, edges), system.indices),
    )
    for array in (*sides[0], *sides[1]):
        array.flags.writeable = False  # one array type for numba, whichever side comes first
    return sides


def _spread(and_nodes: _Side, or_nodes: _Side, rhs: Bits, rounds: int | None) -> _Spread:
    """Spread one kind of message. AND nodes wait for all other inputs, and OR nodes for any."""
    n_edges = len(and_nodes.edges)
    limit = 2 * n_edges if rounds is None else min(integer(rounds, "rounds"), 2 * n_edges)
    messages = np.full((n_edges, 2), _SILENT, np.uint8)
    state = 2 * np.diff(and_nodes.starts) + rhs
    heard = np.zeros((len(or_nodes.starts) - 1, 2), np.int32)
    queues = np.empty(2 * len(state), np.int32), np.empty(2 * len(heard), np.int32)
    moved = _pass_messages(*and_nodes, *or_nodes, *queues, limit, state, heard, messages)
    return _Spread(messages[:, 0], messages[:, 1], state >> 1, heard, int(moved))


@Kernel
def _pass_messages(
    and_starts: Indices,
    and_edges: Indices,
    and_owner: Indices,
    or_starts: Indices,
    or_edges: Indices,
    or_owner: Indices,
    and_queue: Indices,
    or_queue: Indices,
    limit: int,
    state: Indices,
    heard: Indices,
    messages: Bits,
) -> int:
    """Odd rounds change only AND nodes' messages and even rounds only OR nodes'.

    The `state` of an AND node is twice the number of its silent inputs, plus one bit: the sum of
    its right-hand side and its other inputs.
    """
    n_and = n_or = moved = 0
    for node in range(len(state)):
        if state[node] >> 1 == 1:
            and_queue[n_and] = node
            n_and += 1
    for current in range(1, limit + 1):
        if current & 1:
            for i in range(n_and):
                node = and_queue[i]
                for at in range(and_starts[node], and_starts[node + 1]):
                    edge = and_edges[at]
                    own = messages[edge, 1]
                    if messages[edge, 0] == _SILENT and state[node] >> 1 == own >> 1:
                        value = (state[node] ^ own) & 1
                        messages[edge, 0] = value
                        moved = current
                        receiver = or_owner[edge]
                        heard[receiver, value] += 1
                        if heard[receiver, 0] + heard[receiver, 1] <= 2:
                            or_queue[n_or] = receiver
                            n_or += 1
            n_and = 0
        else:
            for i in range(n_or):
                node = or_queue[i]
                for at in range(or_starts[node], or_starts[node + 1]):
                    edge = or_edges[at]
                    own = messages[edge, 0]
                    zeros = heard[node, 0] - (own == 0)
                    ones = heard[node, 1] - (own == 1)
                    if messages[edge, 1] == _SILENT and zeros + ones:
                        value = 0 if zeros else 1
                        messages[edge, 1] = value
                        moved = current
                        receiver = and_owner[edge]
                        state[receiver] = (state[receiver] - 2) ^ value
                        if state[receiver] >> 1 <= 1:
                            and_queue[n_and] = receiver
                            n_and += 1
            n_or = 0
        if moved < current:
            break
    return moved
