"""Belief and Warning Propagation.

Each message changes at most once, and the changes spread in two mirrored ways. A *certain*
message (0 or 1 in BP, ``n`` in WP) leaves a clause once all other inputs are certain, and a
variable once any is. The message ``u`` leaves a variable once all other inputs are ``u``, and a
clause once any is. One kernel serves both, with the sides swapped.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple, TypeVar

import numpy as np

from ..model.guards import takes_sparse
from ..model.sparse_formula import SparseFormula, System, unwrap
from ..utils.compressed_rows import row_of_entries
from ..utils.types import Array
from ..utils.validation import integer
from ..utils.wording import counted
from ._columns import by_column
from ._jit import Kernel

_SILENT = 2  # a message that has not changed; one that has is its value, 0 or 1
_PROBABILITY = np.array([0.0, 1.0, 0.5])
_LETTER = np.array(["f", "n", "u"])


@dataclass(frozen=True, repr=False, eq=False)
class Beliefs:
    """The outcome of Belief Propagation; each number is the probability of the value 1.

    Attributes
    ----------
    marginals : numpy.ndarray of float
    to_clause, to_variable : numpy.ndarray of float
        The messages, aligned with ``F.matrix.indices``.
    rounds : int
        The number of rounds that changed a message.
    """

    marginals: Array
    to_clause: Array
    to_variable: Array
    rounds: int

    def __repr__(self) -> str:
        known, n = np.count_nonzero(self.marginals != 0.5), len(self.marginals)
        return f"Beliefs({known:,} of {n:,} variables known, {counted(self.rounds, 'round')})"


@dataclass(frozen=True, repr=False, eq=False)
class Warnings:
    """The outcome of Warning Propagation, in the letters ``"n"``, ``"f"`` and ``"u"``.

    Attributes
    ----------
    marks : numpy.ndarray of str
    to_clause, to_variable : numpy.ndarray of str
        The messages, aligned with ``F.matrix.indices``.
    rounds : int
        The number of rounds that changed a message.
    """

    marks: Array
    to_clause: Array
    to_variable: Array
    rounds: int

    def __repr__(self) -> str:
        marks = ", ".join(f"{np.count_nonzero(self.marks == mark):,} {mark}" for mark in "nfu")
        return f"Warnings({marks}, {counted(self.rounds, 'round')})"


Result = TypeVar("Result", Beliefs, Warnings)


@takes_sparse
def belief_propagation(F: SparseFormula, *, rounds: int | None = None) -> Beliefs:
    """Run Belief Propagation, with the messages of `xorsat_nx.belief_propagation`.

    Parameters
    ----------
    F : SparseFormula
    rounds : int, optional
        How many synchronous rounds to run; by default, until nothing changes.

    Returns
    -------
    Beliefs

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
        _PROBABILITY[certain.to_patient],
        _PROBABILITY[certain.to_eager],
        certain.rounds,
    )


@takes_sparse
def warning_propagation(F: SparseFormula, *, rounds: int | None = None) -> Warnings:
    """Run Warning Propagation, with the messages of `xorsat_nx.warning_propagation`.

    Parameters
    ----------
    F : SparseFormula
    rounds : int, optional
        How many synchronous rounds to run; by default, until nothing changes.

    Returns
    -------
    Warnings
    """
    system = unwrap(F)
    clauses, variables = _sides(system)
    null = _spread(clauses, variables, np.zeros(system.m, np.uint8), rounds)
    uniform = _spread(variables, clauses, np.zeros(system.n, np.uint8), rounds)

    def letters(is_null: Array, is_uniform: Array) -> Array:
        return _LETTER.take(is_null.view(np.uint8) + 2 * is_uniform.view(np.uint8))

    return Warnings(
        letters(null.heard[:, 0] > 0, uniform.waiting == 0),
        letters(null.to_patient != _SILENT, uniform.to_eager != _SILENT),
        letters(null.to_eager != _SILENT, uniform.to_patient != _SILENT),
        max(null.rounds, uniform.rounds),
    )


@takes_sparse
def iter_belief_propagation(F: SparseFormula) -> Iterator[Beliefs]:
    """Run Belief Propagation round by round.

    Parameters
    ----------
    F : SparseFormula

    Yields
    ------
    Beliefs
        ``belief_propagation(F, rounds=r)`` for r = 1, 2, ...; the last is the fixed point.
    """
    return _each_round(lambda r: belief_propagation(F, rounds=r))


@takes_sparse
def iter_warning_propagation(F: SparseFormula) -> Iterator[Warnings]:
    """Run Warning Propagation round by round.

    Parameters
    ----------
    F : SparseFormula

    Yields
    ------
    Warnings
        ``warning_propagation(F, rounds=r)`` for r = 1, 2, ...; the last is the fixed point.
    """
    return _each_round(lambda r: warning_propagation(F, rounds=r))


def _each_round(after: Callable[[int], Result]) -> Iterator[Result]:
    # Starting afresh is linear, like handing out a copy of all messages.
    for r in count(1):
        result = after(r)
        if r > max(result.rounds, 1):
            return
        yield result


class _Side(NamedTuple):
    """The clauses, or the variables. Edges are numbered as in ``F.matrix.indices``."""

    starts: Array
    edges: Array  # of each node, from its start on
    owner: Array  # of each edge


class _Spread(NamedTuple):
    to_eager: Array
    to_patient: Array
    waiting: Array  # the silent inputs of each patient node
    heard: Array  # the zeros and ones that each eager node has received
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


def _spread(patient: _Side, eager: _Side, rhs: Array, rounds: int | None) -> _Spread:
    """Patient nodes wait for all their other inputs, and eager nodes for any."""
    n_edges = len(patient.edges)
    limit = 2 * n_edges if rounds is None else min(integer(rounds, "rounds"), 2 * n_edges)
    messages = np.full((n_edges, 2), _SILENT, np.uint8)
    state = 2 * np.diff(patient.starts) + rhs
    heard = np.zeros((len(eager.starts) - 1, 2), np.int32)
    queues = np.empty(2 * len(state), np.int32), np.empty(2 * len(heard), np.int32)
    moved = _pass_messages(*patient, *eager, *queues, limit, state, heard, messages)
    return _Spread(messages[:, 0], messages[:, 1], state >> 1, heard, int(moved))


@Kernel
def _pass_messages(
    patient_starts: Array,
    patient_edges: Array,
    patient_owner: Array,
    eager_starts: Array,
    eager_edges: Array,
    eager_owner: Array,
    patient_queue: Array,
    eager_queue: Array,
    limit: int,
    state: Array,
    heard: Array,
    messages: Array,
) -> int:
    """Odd rounds change only patient nodes' messages and even rounds only eager nodes'.

    `state` is twice a patient node's silent inputs, plus the sum of the others and its rhs.
    """
    n_patient = n_eager = moved = 0
    for node in range(len(state)):
        if state[node] >> 1 == 1:
            patient_queue[n_patient] = node
            n_patient += 1
    for current in range(1, limit + 1):
        if current & 1:
            for i in range(n_patient):
                node = patient_queue[i]
                for at in range(patient_starts[node], patient_starts[node + 1]):
                    edge = patient_edges[at]
                    own = messages[edge, 1]
                    if messages[edge, 0] == _SILENT and state[node] >> 1 == own >> 1:
                        value = (state[node] ^ own) & 1
                        messages[edge, 0], moved = value, current
                        receiver = eager_owner[edge]
                        heard[receiver, value] += 1
                        if heard[receiver, 0] + heard[receiver, 1] <= 2:
                            eager_queue[n_eager] = receiver
                            n_eager += 1
            n_patient = 0
        else:
            for i in range(n_eager):
                node = eager_queue[i]
                for at in range(eager_starts[node], eager_starts[node + 1]):
                    edge = eager_edges[at]
                    own = messages[edge, 0]
                    zeros, ones = heard[node, 0] - (own == 0), heard[node, 1] - (own == 1)
                    if messages[edge, 1] == _SILENT and zeros + ones:
                        value = 0 if zeros else 1
                        messages[edge, 1], moved = value, current
                        receiver = patient_owner[edge]
                        state[receiver] = (state[receiver] - 2) ^ value
                        if state[receiver] >> 1 <= 1:
                            patient_queue[n_patient] = receiver
                            n_patient += 1
            n_eager = 0
        if moved < current:
            break
    return moved
