"""The animate command."""

from argparse import ArgumentParser, Namespace
from typing import Any

from .. import FormulaError
from ..model.convert import as_sparse
from .command import Command, add_input, add_output, output_path, read_input
from .draw import add_layout
from .output import report
from .runs import ALGORITHMS, add_run, run_algorithm

_ROUNDS = ("bp", "wp", "peeling")
_MOVIE_FORMATS = ("gif", "mp4", "pdf")


def _animate_arguments(parser: ArgumentParser) -> None:
    from xorsat_viz.scenes.views import RUN_VIEWS

    add_input(parser)
    add_output(parser, _MOVIE_FORMATS)
    add_layout(parser)
    parser.add_argument(
        "--algorithm",
        choices=(*ALGORITHMS, *_ROUNDS),
        default="ucp",
        help="the run or the rounds to show (default: ucp)",
    )
    parser.add_argument(
        "--beside",
        choices=tuple(ALGORITHMS),
        help="show a second run beside the first, with the same order and coins",
    )
    parser.add_argument(
        "--show",
        choices=tuple(RUN_VIEWS),
        help="the view of a run (default: cascades above 300 variables, and otherwise bp "
        "for BPGD and assignment for the others)",
    )
    add_run(parser)
    parser.add_argument(
        "--max-frames",
        type=int,
        default=120,
        metavar="N",
        help="put several steps into a frame to stay near N frames (default: 120)",
    )
    parser.add_argument(
        "--math", action="store_true", default=None, help="set names and equations as mathematics"
    )
    parser.add_argument(
        "--speed", type=float, default=1.0, help="how fast to play: 2 is twice as fast (default: 1)"
    )
    parser.add_argument(
        "--dpi",
        type=int,
        default=100,
        help="the resolution (default: 100, for a height of 720 pixels)",
    )


def _animate(options: Namespace) -> None:
    import xorsat_viz as viz
    from xorsat_viz.layouts.drawable import drawable_graph

    path = output_path(options, _MOVIE_FORMATS)
    algorithm = options.algorithm
    for flag in ("beside", "rule", "show"):
        if getattr(options, flag) and algorithm in _ROUNDS:
            raise FormulaError(f"--{flag} needs a run, and --algorithm {algorithm} makes none")
    F = as_sparse(read_input(options))
    settings: dict[str, Any] = {"max_frames": options.max_frames, "math": options.math}
    if options.beside or options.show not in (None, "cascades"):
        drawable_graph(F)  # refuses a formula that is too large, before a slow run is made on it
    if options.layout:
        settings["pos"] = viz.layout(F, kind=options.layout)
    if algorithm == "peeling":
        movie = viz.animate_peeling(F, **settings)
    elif algorithm in _ROUNDS:
        movie = viz.animate_messages(F, algorithm, **settings)
    else:
        names = filter(None, (algorithm, options.beside))
        runs = [run_algorithm(F, name, options.rule, options.seed) for name in names]
        movie = viz.animate(*runs, show=options.show, **settings)
    movie.save(path, dpi=options.dpi, speed=options.speed)
    report(path)


ANIMATE = Command(
    "animate",
    "animate decimation, message passing or peeling",
    (
        "formula.cnf --seed 1 -o run.gif",
        "formula.cnf --algorithm bpgd --show exact",
        "formula.cnf --algorithm peeling",
    ),
    _animate_arguments,
    _animate,
)
