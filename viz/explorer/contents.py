"""What a page tells of its run. `whole` and `excerpt` are the two ways to choose it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from xorsat_nx import sparse
from xorsat_nx.utils.types import Indices

from ..scenes.proofs import certificate_proof, fatal_proof
from ..scenes.replay import Replay


class Fact(NamedTuple):
    """Something that a focused view explains. The first four kinds are marks on the timeline.

    Of the clauses that one conflict violates, all but the first are "further". The page looks for
    a proof itself unless the fact brings one.
    """

    kind: Literal["lucky", "fatal", "cycle", "violated", "further", "fixed"]
    t: int
    node: int | None = None  # as in `NumberedGraph`, with the variables first
    proof: Sequence[int] = ()  # clauses that sum to the value of the node, or else to 0 = 1
    value: int = 1  # the right-hand side of that sum
    left_out: int = 0  # how many more clauses the proof has
    among: Sequence[int] = ()  # the clauses of a conflict


@dataclass(frozen=True)
class Contents:
    """The part of the formula that a page holds, and its timeline."""

    variables: Indices
    clauses: Indices
    facts: list[Fact]
    times: Indices  # the iterations at which the timeline stops
    captions: list[str]
    omissions: Sequence[str] = ()
    whole: dict[str, Any] | None = None  # the picture of the whole graph


def lucky_facts(replay: Replay) -> list[Fact]:
    """The risky choices that the run survived."""
    return [Fact("lucky", t, int(replay.run.order[t - 1])) for t in replay.lucky_times.tolist()]


def fatal_facts(replay: Replay) -> list[Fact]:
    """How the run was lost, if it was."""
    run = replay.run
    t = run.doomed_at
    if t is None:
        return []
    if t == 0:
        clauses = sparse.unsat_certificate(run.formula)
        assert clauses is not None
        return [Fact("fatal", 0, proof=certificate_proof(replay.system, clauses).clauses.tolist())]
    fact = Fact("fatal", t, int(run.order[t - 1]))
    proof = fatal_proof(run)
    return [fact._replace(proof=proof.clauses.tolist(), value=proof.value) if proof else fact]
