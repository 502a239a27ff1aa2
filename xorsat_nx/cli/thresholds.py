"""The thresholds command."""

import json
from argparse import ArgumentParser, Namespace
from contextlib import suppress

from .. import FormulaError
from .command import Command
from .output import report

_MEANINGS = {
    "d_min": "above this average degree BPGD fails",
    "d_core": "above this average degree there is a 2-core",
    "d_sat": "above this average degree there is no solution",
    "d_shortest_clause": "above this average degree UCP fails under the rule shortest-clause",
    "success_probability": "the chance that BPGD and UCP succeed, for large n",
    "reconstruction": "θ^*: reconstruction begins",
    "condensation": "θ_cond: reconstruction ends, and BP goes wrong",
    "bp_recovery": "θ_*: BP is right again",
}


def _arguments(parser: ArgumentParser) -> None:
    parser.add_argument("-k", type=int, default=3, help="the length of the clauses (default: 3)")
    parser.add_argument(
        "-d",
        type=float,
        help="an average degree, for the success probability and the critical times",
    )
    parser.add_argument("--json", action="store_true", help="print JSON, with all digits")


def _thresholds(options: Namespace) -> None:
    from .. import theory

    k = options.k
    d = options.d
    values = {"d_min": theory.d_min(k), "d_core": theory.d_core(k), "d_sat": theory.d_sat(k)}
    with suppress(FormulaError):  # it is not computed for very long clauses
        values["d_shortest_clause"] = theory.d_shortest_clause(k)
    if d is not None:
        values["success_probability"] = float(theory.success_probability(d, k))
        if values["d_min"] <= d <= values["d_sat"]:
            values |= vars(theory.critical_times(d, k))
    if options.json:
        report(json.dumps({"k": k, "d": d, **values}, indent=2))
        return
    for name, value in values.items():
        report(f"{name:<21}{value:<14.10g}{_MEANINGS[name]}")
    if d is not None and "condensation" not in values:
        report("The critical times exist only for d_min ≤ d ≤ d_sat.")


THRESHOLDS = Command(
    "thresholds",
    "print the thresholds and critical times for large n",
    ("-k 3 -d 2.4",),
    _arguments,
    _thresholds,
)
