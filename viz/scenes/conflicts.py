"""Why a conflict happened, as lines of a proof. Pictures and the explorer show the same lines."""

from dataclasses import dataclass
from typing import NamedTuple

import networkx as nx

from xorsat_nx import Conflict, sparse
from xorsat_nx.arrays import NO_CLAUSE, Record, System, record_of
from xorsat_nx.sparse.conflicts import explain_conflicts
from xorsat_nx.sparse.derivation import Claim, derive
from xorsat_nx.utils.types import Bits, Mask

from ..style.text import (
    clause_name,
    listing,
    reduced_equation,
    short_equation,
    variable_name,
)

FREE_CHOICE = "free choice"


class ProofLine(NamedTuple):
    """A line of a proof: an equation, what follows from it, and the clause that it comes from."""

    clause: int | None
    premise: str
    conclusion: str
    origin: str = ""


@dataclass(frozen=True)
class Explanation:
    """One conflict of a run, with the two lines of its title."""

    headline: str
    detail: str
    conflict: Conflict


def explain(run: sparse.Run, record: Record, index: int) -> Explanation:
    """Explain ``run.conflicts[index]`` alone, with the names of `record`."""
    conflict = explain_conflicts(record, only=int(run.conflict_times[index]))[0]
    t = conflict.t
    a = conflict.clauses[0]
    if not len(record.system.row(a)):
        detail = "It has no variable, and says 0 = 1"
    elif conflict.cycle:
        length = len(conflict.cycle) // 2
        choice = value_of(record, int(run.order[t - 1]))
        detail = f"The choice {choice} ran into a toxic cycle of length {length:,}"
    elif len(conflict.clauses) == 1:
        detail = "The run sets its last variable against it"
    elif run.algorithm == "bpgd":
        x = int(run.order[t - 1])
        demand = other_value_of(record, x)
        detail = f"It demands {demand}, but unit clauses force {value_of(record, x)}"
    elif t:
        detail = "A chain of forced values contradicts it"
    else:
        detail = "The formula's own unit clauses contradict each other"
    name = clause_name(record.system, a)
    subject = name if name[:1].isalpha() else f"clause {name}"
    headline = f"Conflict in iteration {t:,}: {subject} is violated"
    return Explanation(headline, detail, conflict)


def choice_at(run: sparse.Run, t: int) -> str:
    """The variable that iteration t visits, with its value."""
    return value_of(record_of(run), int(run.order[t - 1]))


def value_of(record: Record, x: int) -> str:
    """A variable with the value that the run gave it."""
    return claim_text(record.system, (x, int(record.values[x])))


def other_value_of(record: Record, x: int) -> str:
    """A variable with the value that the run did not give it."""
    return claim_text(record.system, (x, 1 - int(record.values[x])))


def claim_text(system: System, claim: Claim) -> str:
    """For example "x3 = 1"."""
    return short_equation([variable_name(system, claim[0])], claim[1])


def clause_line(system: System, a: int, known: Mask, values: Bits) -> ProofLine:
    """A clause's current equation and the values that have shortened it."""
    premise = reduced_equation(system, a, known, values)
    row = system.row(a)
    earlier = [claim_text(system, (x, int(values[x]))) for x in row[known[row]].tolist()]
    return ProofLine(a, premise, "", f"with {listing(earlier)}" if earlier else "")


def way_into_cycle(record: Record, cycle: list[int]) -> tuple[list[int], list[int]]:
    """The path from an iteration's choice to a cycle that it sets, and the cycle from there on.

    Both are given as variable, clause, variable, ... The path ends at the variable of the cycle
    that was set first, and each of its clauses forced the variable after it.
    """
    start = 2 * int(record.step_numbers()[cycle[::2]].argmin())
    return record.forcing_path(cycle[start]), cycle[start:] + cycle[:start]


class Row(NamedTuple):
    """A line of a chain, with what it concludes and what it takes from the rows above."""

    line: ProofLine
    claim: Claim | None  # None for the violated clause
    premises: tuple[Claim, ...]


class Chain:
    """The forced values that contradict a conflict's violated clause."""

    def __init__(self, record: Record, conflict: Conflict) -> None:
        self.record = record
        self.violated = conflict.clauses[0]
        self.known = record.times < conflict.t
        self.inferences = derive(record, conflict.t, self.violated, conflict.clauses)
        row = record.system.row(self.violated)
        self.ends = tuple((x, int(record.values[x])) for x in row[~self.known[row]].tolist())
        self.clauses = {self.violated, *(a for a, _ in self.inferences.values())} - {NO_CLAUSE}

    def rows(self, most: int) -> list[Row]:
        """As many rows as asked for, but at least the violated clause and its variables."""
        shown = set(self.ends)
        explained = {}  # the premises of each claim whose clause is shown
        for claim, inference in self.inferences.items():  # nearest to the conflict first
            shown.update(inference.premises)
            if len(shown) >= most and inference.premises:
                break
            explained[claim] = inference.premises

        needs = nx.from_dict_of_lists({self.violated: self.ends, **explained}, nx.DiGraph)
        *claims, _ = nx.dfs_postorder_nodes(needs, self.violated)  # each after its premises
        rows = [
            Row(self._line(claim, claim in explained), claim, explained.get(claim, ()))
            for claim in claims
        ]
        last = clause_line(self.record.system, self.violated, self.known, self.record.values)
        return [*rows, Row(last._replace(conclusion="so 0 = 1"), None, self.ends)]

    def _line(self, claim: Claim, is_explained: bool) -> ProofLine:
        x = claim[0]
        a = self.inferences[claim].clause
        text = claim_text(self.record.system, claim)
        if a == NO_CLAUSE:
            is_free = self.record.reasons[x] == NO_CLAUSE
            return ProofLine(None, FREE_CHOICE if is_free else "set by the run", text)
        if not is_explained:
            return ProofLine(None, "forced further up", text)
        line = clause_line(self.record.system, a, self.known, self.record.values)
        return line._replace(conclusion=f"so {text}")
