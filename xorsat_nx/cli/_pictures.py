"""The commands that draw, animate and explore. Each imports matplotlib only when it runs."""

import re
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np

from .. import FormulaError, SparseFormula, bpgd, from_sparse, sparse
from ..arrays import Formula, as_sparse, unwrap
from ..utils.validation import integer
from ._command import (
    PICTURE_FORMATS,
    Command,
    add_input,
    output_path,
    read_input,
    save_figure,
    use_no_screen,
)

_RUNS = {
    "ucp": sparse.unit_clause_propagation,
    "bpgd": sparse.bpgd,
    "decimation": sparse.decimation_process,
}
_ROUNDS = ("bp", "wp", "peeling")
_TRUE_BPGD_LITERALS = 1500  # BP at every step takes quadratic time
_DEFAULT_DEPTH = 2


def _add_common(parser: ArgumentParser, suffixes: str) -> None:
    add_input(parser)
    parser.add_argument("-o", "--output", help=f"{suffixes}; by default named after the input")
    parser.add_argument("--seed", type=int, default=0, help="draws a run's coins (default 0)")
    parser.add_argument("--layout", choices=("force", "tanner", "radial"), help="default: force")


def _run(formula: Formula, algorithm: str, seed: int) -> Any:
    F = as_sparse(formula)
    if algorithm == "bpgd" and len(unwrap(F).indices) + F.n_variables <= _TRUE_BPGD_LITERALS:
        return bpgd(from_sparse(F), seed=seed)
    return _RUNS[algorithm](F, seed=seed)


def _draw_arguments(parser: ArgumentParser) -> None:
    _add_common(parser, "a .png, .svg or .pdf file")
    parser.add_argument(
        "--show",
        choices=("plain", "bp", "wp", "core", "exact", "toxic"),
        help="by default the annotations that the file carries",
    )
    parser.add_argument("--at", type=int, metavar="T", help="take UCP's formula after T iterations")
    parser.add_argument("--dpi", type=int, default=150, help="of a PNG (default 150)")
    group = parser.add_argument_group("parts, of a formula of any size")
    part = group.add_mutually_exclusive_group()
    part.add_argument("--around", metavar="VARIABLE", help="a neighbourhood, as in x17 or 17")
    part.add_argument("--core", action="store_true", help="the 2-core alone")
    part.add_argument("--cycle", action="store_true", help="a toxic cycle, as a ring")
    part.add_argument(
        "--conflict", type=int, nargs="?", const=1, metavar="I", help="UCP's first or I-th conflict"
    )
    group.add_argument(
        "--depth", type=int, help=f"of --around, in clauses (default {_DEFAULT_DEPTH})"
    )


def _draw(options: Namespace) -> None:
    path, dpi = (
        output_path(options, PICTURE_FORMATS),
        integer(options.dpi, "--dpi", least=20, most=600),
    )
    if options.depth is not None and options.around is None:
        raise FormulaError("--depth needs --around")
    if options.cycle or options.conflict is not None:
        part, unused = ("cycle", ()) if options.cycle else ("conflict", ("at",))
        for name in ("show", "layout", *unused):
            if getattr(options, name) is not None:
                raise FormulaError(f"--{name} does not go with --{part}")
    formula = read_input(options)
    use_no_screen()
    ax = _conflict(formula, options) if options.conflict is not None else _part(formula, options)
    save_figure(ax.figure, path, dpi)
    print(path)


def _conflict(formula: Formula, options: Namespace) -> Any:
    import xorsat_viz as viz

    run = _run(formula, "ucp", options.seed)
    if run.success:
        raise FormulaError(
            f"UCP succeeds with --seed {options.seed}, so there is no conflict to draw"
        )
    number = integer(options.conflict, "--conflict", least=1, most=len(run.conflict_times))
    return viz.draw_conflict(run, number - 1)


def _part(formula: Formula, options: Namespace) -> Any:
    import xorsat_viz as viz

    if options.at is not None:
        run = _run(formula, "ucp", options.seed)
        formula = run.formula_at(integer(options.at, "--at", most=len(run.order)))
    F, kind = as_sparse(formula), options.layout
    if options.cycle:
        if (cycle := sparse.find_toxic_cycle(F)) is None:
            raise FormulaError("the formula has no toxic cycle; --conflict draws what UCP meets")
        return viz.draw_toxic_cycle(F, cycle)
    if options.around is None:
        formula = sparse.two_core(F).formula if options.core else formula
        return viz.draw(formula, kind and viz.layout(formula, kind=kind), show=options.show)
    x = _column(F, options.around, options.at)
    depth = _DEFAULT_DEPTH if options.depth is None else options.depth
    pos = (
        None
        if kind in (None, "radial")
        else viz.layout(sparse.neighborhood(F, x, depth), kind=kind)
    )
    around = unwrap(F).variable_names[x] if isinstance(formula, nx.Graph) else x
    return viz.draw(formula, pos, show=options.show, around=around, depth=depth)


def _column(F: SparseFormula, name: str, t: int | None) -> int:
    labels, original = unwrap(F).variable_names.labels, F.original_variables
    names = [str(label) for label in labels or ()]
    if name in names or f"x{name}" in names:
        index = names.index(name if name in names else f"x{name}")
    else:
        number = re.fullmatch(r"x?([0-9]{1,10})", name)
        index = int(number[1]) - 1 if number and not names else -1
    if index not in original:
        when = "" if t is None else f" left after iteration {t}"
        raise FormulaError(f"--around: the formula has no variable {name!r}{when}")
    return int(np.searchsorted(original, index))


def _animate_arguments(parser: ArgumentParser) -> None:
    _add_common(parser, "a .gif or .mp4 file")
    parser.add_argument(
        "--algorithm", choices=(*_RUNS, *_ROUNDS), default="ucp", help="default: ucp"
    )
    parser.add_argument("--beside", choices=tuple(_RUNS), help="a second run, under the same coins")
    parser.add_argument("--max-frames", type=int, default=120, metavar="N", help="default: 120")
    parser.add_argument("--speed", type=float, default=1.0, help="2 plays twice as fast")
    parser.add_argument("--dpi", type=int, default=100, help="100 gives a height from 720 pixels")


def _animate(options: Namespace) -> None:
    import xorsat_viz as viz
    from xorsat_viz.animation.movie import encoder_for

    path, algorithm = output_path(options, ("gif", "mp4")), options.algorithm
    encoder_for(path)
    if options.beside and algorithm in _ROUNDS:
        raise FormulaError(f"--beside needs a run, not --algorithm {algorithm}")
    F = as_sparse(read_input(options))
    settings: dict[str, Any] = {"pos": _positions(F, options), "max_frames": options.max_frames}
    if algorithm == "peeling":
        movie = viz.animate_peeling(F, **settings)
    elif algorithm in _ROUNDS:
        movie = viz.animate_messages(F, algorithm, **settings)
    else:
        other = options.beside and _run(F, options.beside, options.seed)
        movie = viz.animate(_run(F, algorithm, options.seed), other, **settings)
    movie.save(path, dpi=options.dpi, speed=options.speed)
    print(path)


def _positions(F: SparseFormula, options: Namespace) -> Any:
    import xorsat_viz as viz
    from xorsat_viz.layouts.drawable import drawable_graph

    drawable_graph(F)  # refuses a huge formula before any run on it
    return options.layout and viz.layout(F, kind=options.layout)


def _explore_arguments(parser: ArgumentParser) -> None:
    _add_common(parser, "an .html file")
    parser.add_argument("--algorithm", choices=tuple(_RUNS), default="ucp", help="default: ucp")


def _explore(options: Namespace) -> None:
    import xorsat_viz as viz

    path, F = output_path(options, ("html", "htm")), as_sparse(read_input(options))
    title = "standard input" if options.file == "-" else Path(options.file).name
    pos = _positions(F, options)
    viz.explore(_run(F, options.algorithm, options.seed), pos=pos, title=title).save(path)
    print(path)


DRAW = Command(
    "draw",
    "draw a formula, a part of it, or a conflict",
    (
        "formula.cnf --show core -o core.svg",
        "formula.cnf --around x17 --depth 2",
        "formula.cnf --conflict --seed 1",
    ),
    _draw_arguments,
    _draw,
)
ANIMATE = Command(
    "animate",
    "animate decimation, message passing or peeling",
    ("formula.cnf --seed 1 -o run.gif", "formula.cnf --algorithm peeling"),
    _animate_arguments,
    _animate,
)
EXPLORE = Command(
    "explore",
    "write a page on which to replay a run and see why it failed",
    ("formula.cnf --seed 1 -o page.html",),
    _explore_arguments,
    _explore,
)
