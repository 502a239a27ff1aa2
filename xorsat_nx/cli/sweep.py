"""The sweep command."""

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from itertools import chain
from typing import Any

from ..experiments import Summary, Sweep, run_sweep, summarize
from ..experiments.measures import MEASURES
from ..sparse.orders import ORDER_RULES
from .command import Command, either
from .output import report

_LONGEST_RANGE = 10_000


def _numbers(kind: Callable[[str], Any]) -> Callable[[str], list[Any]]:
    """A reader of 2.4, or 1,2,3, or START:STOP:STEP with its end included."""

    def numbers(text: str) -> list[Any]:
        try:
            if ":" not in text:
                return [kind(part) for part in text.split(",")]
            start, stop, step = map(kind, text.split(":"))
            count = math.floor((stop - start) / step + 1e-9) + 1  # rounding must not lose STOP
        except (ValueError, ArithmeticError):
            noun = "an integer" if kind is int else "a number"
            raise ArgumentTypeError(f"{text!r} is neither {noun} nor START:STOP:STEP") from None
        if not 0 < count <= _LONGEST_RANGE:
            raise ArgumentTypeError(f"{text!r} must give from 1 to {_LONGEST_RANGE:,} values")
        return [start + i * step for i in range(count)]

    return numbers


def _arguments(parser: ArgumentParser) -> None:
    grid = parser.add_argument_group(
        "grid", "Each takes numbers, or ranges START:STOP:STEP that include their end."
    )
    integers: dict[str, Any] = {"type": _numbers(int), "nargs": "+"}
    reals: dict[str, Any] = {"type": _numbers(float), "nargs": "+"}
    grid.add_argument("-n", **integers, required=True, help="the numbers of variables")
    grid.add_argument("-d", **reals, required=True, help="the average degrees")
    grid.add_argument("-k", **integers, help="the lengths of the clauses (default: 3)")
    grid.add_argument(
        "--thetas",
        **reals,
        metavar="THETA",
        help="the times at which cycles and curves are measured (default: 0:1:0.05)",
    )
    parser.add_argument(
        "--trials",
        type=int,
        default=100,
        help="the number of trials for each rule at each point (default: 100)",
    )
    parser.add_argument("--seed", type=int, default=0, help="the seed of the sweep (default: 0)")
    parser.add_argument(
        "--regular", action="store_true", help="put every variable into exactly d clauses"
    )
    parser.add_argument("--planted", action="store_true", help="draw satisfiable formulas")
    several: dict[str, Any] = {"nargs": "+", "action": "extend", "default": []}
    parser.add_argument(
        "--rule",
        **several,
        choices=ORDER_RULES,
        metavar="RULE",
        help=f"the orders to compare on the same formulas: {either(ORDER_RULES)} "
        "(default: the variables' own order)",
    )
    parser.add_argument(
        "--measure",
        **several,
        choices=MEASURES,
        metavar="MEASURE",
        help=f"what to measure besides success and conflicts: {either(MEASURES)}",
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help="a .csv or .csv.gz file for the trials; the same command resumes or extends it",
    )
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--workers", type=int, help="the number of local processes (default: one for each core)"
    )
    where.add_argument(
        "--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler"
    )


def _sweep(options: Namespace) -> None:
    axes = {name: getattr(options, name) for name in ("n", "d", "k", "thetas")}
    grid: dict[str, Any] = {name: [*chain(*parts)] for name, parts in axes.items() if parts}
    sweep = Sweep(
        **grid,
        seed=options.seed,
        planted=options.planted,
        measures=options.measure,
        rule=options.rule,
        regular=options.regular,
    )
    trials = run_sweep(
        sweep,
        options.trials,
        path=options.output,
        workers=options.workers,
        scheduler=options.scheduler,
    )
    cells = [_cells(summary) for summary in summarize(trials)]
    rows = [list(cells[0]), *(list(row.values()) for row in cells)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        report("  ".join(map(str.rjust, row, widths)))


def _cells(summary: Summary) -> dict[str, str]:
    settings = {name: getattr(summary, name) for name in ("n", "d", "k", "rule", "trials")}
    means = {"conflicts": summary.conflicts, **summary.means}
    return {
        **{name: str(value) for name, value in settings.items() if value is not None},
        "success": f"{summary.success_rate:.4f}",
        "95% interval": f"{summary.low:.4f}-{summary.high:.4f}",
        **{name: f"{mean:.3f}" for name, mean in means.items() if "@" not in name},
    }


SWEEP = Command(
    "sweep",
    "run UCP on many random formulas, over a grid of n, d, k and rules",
    (
        "-n 1000 5000 -d 1:2:0.25 --trials 40 --measure core -o sweep.csv",
        "-n 500 -d 1.9 2.1 --rule random degree --measure violated --trials 20",
    ),
    _arguments,
    _sweep,
)
