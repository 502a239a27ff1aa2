"""What a page tells of its run. `whole` and `excerpt` are the two ways to choose it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from xorsat_nx import sparse
from xorsat_nx.model.signed_graph import find_cycle
from xorsat_nx.utils.types import Indices

from ..scenes.events import Event
from ..scenes.proofs import certificate_proof, fatal_proof
from ..scenes.replay import Replay


class Sum(NamedTuple):
    """Clauses that sum to a variable's value, or to 0 = 1. Without any, the page seeks its own."""

    clauses: Sequence[int] = ()
    value: int = 1  # the right-hand side of the sum
    left_out: int = 0  # how many more clauses it has


@dataclass(frozen=True)
class Contents:
    """The part of the formula that a page holds, and its timeline."""

    variables: Indices
    clauses: Indices
    events: list[tuple[Event, Sum]]
    times: Indices  # the iterations at which the timeline stops
    captions: list[str]
    fixed: dict[int, Sum] = field(default_factory=dict)  # those that an excerpt can prove
    omissions: Sequence[str] = ()
    whole: dict[str, Any] | None = None  # the picture of the whole graph


def sum_behind(replay: Replay, event: Event) -> Sum:
    """The proof that stills and movies give for an event, if it is a sum."""
    run = replay.run
    if event.kind != "fatal":
        cycle = event.why.conflict.cycle if event.why else find_cycle(event.links)
        return Sum((cycle or [])[1::2])  # a cycle alternates between variables and clauses
    clauses = None if event.t else sparse.unsat_certificate(run.formula)
    proof = fatal_proof(run) if clauses is None else certificate_proof(replay.system, clauses)
    return Sum(proof.clauses.tolist(), proof.value) if proof else Sum()
