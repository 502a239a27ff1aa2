"""Why a conflict happened, as lines of a proof. Pictures and the explorer show the same lines."""

from dataclasses import dataclass
from typing import NamedTuple

from xorsat_nx import Conflict, sparse
from xorsat_nx.arrays import NO_CLAUSE, Record, System, record_of
from xorsat_nx.utils.types import Array, Bits, Mask
from xorsat_nx.utils.wording import counted

from ..style.text import clause_name, listing, original_equation, reduced_equation, variable_name


class Line(NamedTuple):
    variable: int | None  # that this line gives a value
    clause: int | None
    premise: str
    conclusion: str
    origin: str = ""


@dataclass(frozen=True)
class Explanation:
    headline: str
    detail: str
    record: Record
    conflict: Conflict

    @property
    def known(self) -> Array:
        """The variables that were set before the conflict's iteration."""
        return self.record.times < self.conflict.t


def explain(run: sparse.Run, index: int) -> Explanation:
    conflict, record = run.conflicts[index], record_of(run)
    t, violated = conflict.t, clause_name(record.system, conflict.clauses[0])
    headline = f"Conflict in iteration {t:,}: {violated} is violated"
    if not len(record.system.row(conflict.clauses[0])):
        return Explanation(headline, "It has no variable, and says 0 = 1", record, conflict)
    if run.algorithm == "ucp":
        if conflict.cycle:
            detail = f"The choice {choice_at(run, t)} ran into {_cause(conflict)}"
        elif t:
            detail = "It is on no toxic cycle: a chain of forced values contradicts it"
        else:
            detail = "The formula's own unit clauses contradict each other"
        return Explanation(headline, detail, record, conflict)
    if index % len(run.conflicts):
        detail = f"Its last variable is set against it, to {choice_at(run, t)}"
        return Explanation(headline, detail, record, conflict)
    # BPGD's own steps prove nothing, since they rest on variables that it has not set yet.
    ucp = same_coins_ucp(run)
    first = ucp.conflicts[0]
    detail = f"With the same coins, UCP meets {_cause(first)} in iteration {first.t:,}"
    return Explanation(
        f"BPGD violates {violated} in iteration {t:,}", detail, record_of(ucp), first
    )


def same_coins_ucp(run: sparse.Run) -> sparse.Run:
    return sparse.unit_clause_propagation(run.formula, coins=run.coins, order=run.order)


def _cause(conflict: Conflict) -> str:
    length = len(conflict.cycle or ()) // 2
    return f"a toxic cycle of length {length:,}" if length else "a contradictory chain"


def choice_at(run: sparse.Run, t: int) -> str:
    return value_of(record_of(run), int(run.order[t - 1]))


def value_of(record: Record, x: int) -> str:
    return f"{variable_name(record.system, x)} = {record.values[x]}"


def cycle_lines(explanation: Explanation) -> list[Line]:
    cycle = explanation.conflict.cycle or []
    return [_line(explanation.record, a, explanation.known, None, "") for a in cycle[1::2]]


def chain_lines(record: Record, conflict: Conflict, most_lines: int) -> list[Line]:
    """Each clause after those that it rests on. Of a long chain, the end next to the conflict."""
    for count in range(min(most_lines, len(conflict.clauses)), 0, -1):
        lines = _chain(record, conflict, set(conflict.clauses[:count]))
        if len(lines) <= most_lines:
            break
    return lines


def _chain(record: Record, conflict: Conflict, shown: set[int]) -> list[Line]:
    t, lines, seen = conflict.t, [], set()
    known, waiting = record.times < t, shown - {conflict.clauses[0]}

    def derive_inputs(a: int) -> None:  # no deeper than the few lines that are shown
        for x in record.system.row(a).tolist():
            if known[x] or x in seen:
                continue
            seen.add(x)
            reason = int(record.reasons[x])
            if reason != NO_CLAUSE and record.times[record.system.row(reason)].max() > t:
                premise = f"following {clause_name(record.system, reason)}"
                lines.append(Line(x, None, premise, value_of(record, x)))
            elif reason in waiting:
                waiting.remove(reason)
                derive_inputs(reason)
                lines.append(_line(record, reason, known, x, f"so {value_of(record, x)}"))
            elif reason == NO_CLAUSE:
                lines.append(Line(x, None, "free choice", value_of(record, x)))
            else:
                chain = counted(len(record.forcing_clauses(reason, t)), "clause")
                lines.append(Line(x, None, f"forced through {chain}", value_of(record, x)))

    derive_inputs(conflict.clauses[0])
    return [*lines, _line(record, conflict.clauses[0], known, None, "so 0 = 1")]


def _line(record: Record, a: int, known: Mask, forced: int | None, conclusion: str) -> Line:
    line = clause_line(record.system, a, known, record.values)
    return line._replace(variable=forced, conclusion=conclusion)


def clause_line(system: System, a: int, known: Mask, values: Bits) -> Line:
    """A clause's current equation and, if that differs from the clause, where it comes from."""
    premise, original = reduced_equation(system, a, known, values), original_equation(system, a)
    row = system.row(a)
    earlier = [f"{variable_name(system, x)} = {values[x]}" for x in row[known[row]].tolist()]
    origin = f"from {original} with {listing(earlier)}" if earlier else f"from {original}"
    return Line(None, a, premise, "", "" if premise == original else origin)
