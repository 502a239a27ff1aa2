"""The sweep command."""

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from typing import Any

from ..experiments import Sweep, run_sweep, summarize
from ..experiments._sweep import MEASURES
from ._command import Command

_LONGEST_RANGE = 10_000


def _numbers(kind: Callable[[str], Any]) -> Callable[[str], list[Any]]:
    """Reads 2.4, or 1,2,3, or START:STOP:STEP with its end included."""

    def numbers(text: str) -> list[Any]:
        try:
            if ":" not in text:
                return [kind(part) for part in text.split(",")]
            start, stop, step = map(kind, text.split(":"))
            count = math.floor((stop - start) / step + 1e-9) + 1
        except (ValueError, ArithmeticError):
            noun = "an integer" if kind is int else "a number"
            raise ArgumentTypeError(f"{text!r} is neither {noun} nor START:STOP:STEP") from None
        if not 0 < count <= _LONGEST_RANGE:
            raise ArgumentTypeError(f"{text!r} must give from 1 to {_LONGEST_RANGE:,} values")
        return [start + i * step for i in range(count)]

    return numbers


def _arguments(parser: ArgumentParser) -> None:
    grid = parser.add_argument_group("grid", "each takes numbers, or ranges START:STOP:STEP")
    grid.add_argument("-n", type=_numbers(int), nargs="+", required=True, help="variables")
    grid.add_argument("-d", type=_numbers(float), nargs="+", required=True, help="average degrees")
    grid.add_argument("-k", type=_numbers(int), nargs="+", help="clause lengths (default 3)")
    grid.add_argument(
        "--thetas", type=_numbers(float), nargs="+", help="of cycles and curves (default 0:1:0.05)"
    )
    parser.add_argument("--trials", type=int, default=100, help="at each point (default 100)")
    parser.add_argument("--seed", type=int, default=0, help="default: 0")
    parser.add_argument("--planted", action="store_true", help="draw satisfiable formulas")
    parser.add_argument(
        "--measure",
        choices=MEASURES,
        nargs="+",
        action="extend",
        default=[],
        help="beyond a run of UCP",
    )
    parser.add_argument("-o", "--output", help="a CSV file; the same command resumes or extends it")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, help="local processes (default: one for each core)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on a Dask cluster")


def _sweep(options: Namespace) -> None:
    axes = {name: getattr(options, name) for name in ("n", "d", "k", "thetas")}
    grid = {name: [v for part in parts for v in part] for name, parts in axes.items() if parts}
    sweep = Sweep(**grid, seed=options.seed, planted=options.planted, measures=options.measure)
    trials = run_sweep(
        sweep,
        options.trials,
        path=options.output,
        workers=options.workers,
        scheduler=options.scheduler,
    )
    summaries = summarize(trials)
    extras = [name for name in summaries[0].means if "@" not in name]
    rows = [["n", "d", "k", "trials", "success", "95% interval", "conflicts", *extras]]
    rows += [
        [
            *map(str, (s.n, s.d, s.k, s.trials)),
            f"{s.success_rate:.4f}",
            f"{s.low:.4f}-{s.high:.4f}",
            *(f"{mean:.3f}" for mean in (s.conflicts, *map(s.means.get, extras))),
        ]
        for s in summaries
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.rjust, row, widths)))


SWEEP = Command(
    "sweep",
    "run UCP on many random formulas, over a grid of n, d and k",
    ("-n 1000 5000 -d 1:2:0.25 --trials 40 --measure core -o sweep.csv",),
    _arguments,
    _sweep,
)
