"""The inspect command."""

import json
import math
from argparse import ArgumentParser, Namespace
from typing import Any

import numpy as np

from .. import SparseFormula, sparse
from ..model.convert import as_sparse, warn_if_projected
from ..model.equations import equation, quoted_name
from ..model.numbering import named_cycle
from ..model.sparse_formula import Names, System, unwrap
from ..sparse.clusters import log2_cluster_size
from ..sparse.elimination.solver import Elimination, contradiction
from ..sparse.odds import count_free_steps
from ..utils.types import Indices, Mask
from ..utils.wording import counted, odds_text, plain_name, size_text
from .command import Command, add_input, load_input
from .memory import ALGEBRA, MESSAGES, require_room
from .output import report

_MOST_NAMES = 10
_MOST_EQUATIONS = 3
_EXACT_COUNT_BITS = 52  # every JSON reader holds an integer of this size exactly


def _arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    parser.add_argument("--json", action="store_true", help="print JSON, with the lists in full")
    parser.add_argument(
        "--no-exact",
        action="store_true",
        help="skip the rank, solutions, clusters and odds, which are slow on a large formula",
    )


def _inspect(options: Namespace) -> None:
    formula, format, rhs_source = load_input(options)
    F = as_sparse(formula)
    system = unwrap(F)
    require_room(F, MESSAGES)
    if not options.no_exact:
        require_room(F, ALGEBRA, "skip it with --no-exact, or use a larger machine")
    known = sparse.belief_propagation(F).marginals != 0.5
    core = sparse.two_core(F)
    facts = {"format": format, "rhs_source": rhs_source, **_structure(F, core, known)}
    if not options.no_exact:
        warn_if_projected(formula)
        facts |= _algebra(system, core, known)
    if options.json:
        lines = (
            f"  {json.dumps(key)}: {json.dumps(value, default=str)}" for key, value in facts.items()
        )
        report("{\n" + ",\n".join(lines) + "\n}")
    else:
        for label, text in _lines(facts, system):
            report(f"{label:<13}{text}")


def _structure(F: SparseFormula, core: sparse.Core, known: Mask) -> dict[str, Any]:
    system = unwrap(F)
    cycle = sparse.find_toxic_cycle(F)
    lengths, counts = np.unique(np.diff(system.indptr), return_counts=True)
    marks = sparse.warning_propagation(F).marks
    return {
        "variables": system.n,
        "clauses": system.m,
        "clause_lengths": dict(zip(lengths.tolist(), counts.tolist(), strict=True)),
        "average_degree": len(system.indices) / max(system.n, 1),
        "isolated_variables": system.n - int(np.count_nonzero(np.bincount(system.indices))),
        "core_variables": int(core.variables.sum()),
        "core_clauses": int(core.clauses.sum()),
        "bp_known": int(known.sum()),
        "wp_marks": {mark: int((marks == mark).sum()) for mark in "nfu"},
        "toxic_cycle": named_cycle(cycle, system.variable_names, system.clause_names),
    }


def _algebra(system: System, core: sparse.Core, known: Mask) -> dict[str, Any]:
    elimination = Elimination.in_any_order(system)
    null = elimination.null_mask()
    satisfiable = elimination.satisfiable
    nullity = elimination.nullity
    del elimination  # the certificate needs the memory
    facts = {
        "rank": system.n - nullity,
        "nullity": nullity,
        "satisfiable": satisfiable,
        "solutions": 0,
        "certificate": None,
        "null_variables": int(null.sum()),
        "bp_wrong": None,
        "clusters": 0,
        "cluster_size": None,
        "log2_clusters": None,
        "log2_cluster_size": None,
        "risky_choices": None,
        "success_probability": 0,
    }
    if not satisfiable:
        return facts | {"certificate": _named(system.clause_names, contradiction(system))}
    within = log2_cluster_size(core)
    r = count_free_steps(system, np.arange(system.n, dtype=np.int32)) - nullity
    return facts | {
        "solutions": _json_power(nullity),
        "bp_wrong": _named(system.variable_names, np.flatnonzero(null & ~known)),
        "clusters": _json_power(nullity - within),
        "cluster_size": _json_power(within),
        "log2_clusters": nullity - within,
        "log2_cluster_size": within,
        "risky_choices": r,
        "success_probability": 2.0**-r if r < _EXACT_COUNT_BITS else odds_text(r),
    }


def _json_power(exponent: int) -> int | str:
    return 1 << exponent if exponent < _EXACT_COUNT_BITS else f"2^{exponent}"


def _power(exponent: int) -> str:
    if exponent < _EXACT_COUNT_BITS:
        return f"2^{exponent} = {1 << exponent:,}"
    return f"2^{exponent} (about 10^{exponent * math.log10(2):.0f})"


def _named(names: Names, indices: Indices) -> list[Any]:
    return [names[i] for i in indices.tolist()]


def _some(names: list[Any]) -> str:
    shown = " ".join(map(str, names[:_MOST_NAMES]))
    return f"{shown} ..." if len(names) > _MOST_NAMES else shown


def _first_equations(system: System) -> list[tuple[str, str]]:
    """The first clauses as they were read, so that a misreading shows at once."""
    lines = []
    for a in range(min(system.m, _MOST_EQUATIONS)):
        row = system.row(a)
        terms = [quoted_name(name) for name in _named(system.variable_names, row[:_MOST_NAMES])]
        if len(row) > _MOST_NAMES:
            terms.append(f"... ({len(row) - _MOST_NAMES:,} more)")
        text = f"{plain_name(system.clause_names[a])}: {equation(terms, system.rhs[a], 'ascii')}"
        lines.append(("" if a else "equations", text))
    if system.m > _MOST_EQUATIONS:
        lines.append(("", f"and {system.m - _MOST_EQUATIONS:,} more"))
    return lines


def _lines(facts: dict[str, Any], system: System) -> list[tuple[str, str]]:
    lengths = facts["clause_lengths"]
    cycle = facts["toxic_cycle"]
    kinds = ", ".join(f"{count:,} of length {length}" for length, count in lengths.items())
    # More than 6 lengths would not fit on a line.
    if len(lengths) > 6:
        kinds = f"of lengths {min(lengths)} to {max(lengths)}"
    core = size_text(facts["core_variables"], facts["core_clauses"])
    degree = f"average degree {facts['average_degree']:.4g}"
    source = facts["rhs_source"]
    rhs = f"the right-hand side from {source}" if source else "the right-hand side 0 (see --rhs)"
    lines = [
        ("read as", f"{facts['format']}, with {rhs}"),
        *_first_equations(system),
        (
            "variables",
            f"{facts['variables']:,} ({facts['isolated_variables']:,} isolated, {degree})",
        ),
        ("clauses", f"{facts['clauses']:,} ({kinds})" if kinds else "0"),
        ("2-core", core if facts["core_clauses"] else "empty"),
        ("BP knows", counted(facts["bp_known"], "variable")),
        ("WP marks", "{n:,} null, {f:,} frozen, {u:,} uniform".format(**facts["wp_marks"])),
        ("toxic cycle", f"of length {len(cycle) // 2:,}: {_some(cycle)}" if cycle else "none"),
    ]
    if "rank" not in facts:  # --no-exact
        return lines
    nullity = facts["nullity"]
    wrong = facts["bp_wrong"]
    certificate = facts["certificate"]
    lines.append(("rank", f"{facts['rank']:,} (nullity {nullity:,})"))
    if certificate:
        proof = f"0 = 1 is the sum of {counted(len(certificate), 'clause')}: {_some(certificate)}"
        return [*lines, ("satisfiable", "no"), ("solutions", "0"), ("certificate", proof)]
    r = facts["risky_choices"]
    odds = f"UCP and BPGD succeed with probability {odds_text(r)} in the file's order"
    return [
        *lines,
        ("satisfiable", "yes"),
        ("solutions", _power(nullity)),
        ("clusters", _power(facts["log2_clusters"])),
        ("cluster size", _power(facts["log2_cluster_size"])),
        ("fixed", f"{counted(facts['null_variables'], 'variable')}, the same in every solution"),
        (
            "BP is wrong",
            f"on {counted(len(wrong), 'variable')}: {_some(wrong)}" if wrong else "nowhere",
        ),
        ("odds", f"{odds} ({counted(r, 'risky choice')})"),
    ]


INSPECT = Command(
    "inspect",
    "report a formula's size, core, rank, solutions, clusters and odds, and where BP is wrong",
    ("formula.cnf", "formula.cnf --json"),
    _arguments,
    _inspect,
)
