"""The draw command."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import networkx as nx

from .. import FormulaError, SparseFormula, sparse
from ..arrays import Formula
from ..model.convert import as_sparse
from ..model.sparse_formula import unwrap
from ..utils.atomic_files import replacing
from ..utils.validation import integer
from ..utils.wording import counted
from .command import Command, add_input, add_output, checked_target, either, output_path, read_input
from .memory import PICTURE, PROOF, require_room
from .output import report
from .proofs import certificate, listing, title_after, why
from .runs import add_run, run_ucp
from .saving import PICTURE_FORMATS, save_figure

_DEFAULT_DEPTH = 2
_SEEDS_TO_TRY = 100  # in search of a run that fails
_VARIABLES_TO_VISIT = 1_000_000  # by all the runs of that search together
_PROOFS = ("fatal", "why", "certificate")
_NO_LAYOUT = ("matrix", "cycle", "conflict", *_PROOFS)
# A flag needs one of the flags in the first table, and goes with none of those in the second.
_NEEDS = {
    "depth": ("around",),
    "list": _PROOFS,
    "order": ("matrix",),
    "rule": ("at", "conflict", "fatal", "order run", "show cascades"),
}
_EXCLUDES = {
    "show": _NO_LAYOUT,
    "layout": _NO_LAYOUT,
    "negations": _NO_LAYOUT,
    "math": ("matrix",),
    "at": ("conflict", "fatal"),
    "show cascades": ("around", "core", "layout", "negations"),
}


def add_layout(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--layout",
        choices=("force", "tanner", "radial"),
        help="how the nodes are placed (default: force)",
    )


def _arguments(parser: ArgumentParser) -> None:
    from xorsat_viz.scenes.views import VIEWS

    add_input(parser)
    add_output(parser, PICTURE_FORMATS)
    add_layout(parser)
    parser.add_argument(
        "--show",
        choices=[name for name, view in VIEWS.items() if view.of_formulas or not view.has_graph],
        help="what the colours show (default: the annotations that the file carries); "
        "cascades draws the run, at --at or else at its end",
    )
    parser.add_argument(
        "--negations", action="store_true", help="dash the edges of negated literals"
    )
    parser.add_argument(
        "--math",
        action="store_true",
        default=None,
        help="set names and equations as mathematics, with subscripts",
    )
    parser.add_argument(
        "--dpi", type=int, default=150, help="the resolution of a PNG (default: 150)"
    )

    group = parser.add_argument_group(
        "parts", "These also work on a formula that is too large to draw whole."
    )
    part = group.add_mutually_exclusive_group()
    part.add_argument(
        "--around", metavar="VARIABLE", help="draw the neighbourhood of a variable, such as x17"
    )
    part.add_argument("--matrix", action="store_true", help="draw the matrix, and no graph")
    part.add_argument("--core", action="store_true", help="draw the 2-core alone")
    part.add_argument("--cycle", action="store_true", help="draw a toxic cycle as a ring")
    part.add_argument(
        "--conflict",
        type=int,
        nargs="?",
        const=1,
        metavar="I",
        help="draw the first conflict of the run, or the I-th",
    )
    part.add_argument(
        "--fatal", action="store_true", help="prove that the run's fatal choice left no solution"
    )
    part.add_argument(
        "--why", metavar="VARIABLE", help="prove that a variable has one value in all solutions"
    )
    part.add_argument(
        "--certificate", action="store_true", help="prove that the formula has no solution"
    )
    group.add_argument(
        "--depth",
        type=int,
        help=f"how many clauses away --around reaches (default: {_DEFAULT_DEPTH})",
    )
    group.add_argument(
        "--order",
        choices=("given", "peeling", "run"),
        help="the order of the rows and columns of --matrix (default: given)",
    )
    group.add_argument(
        "--list",
        metavar="FILE",
        help="also write every equation of the proof to this text file, or with - print them",
    )

    run = parser.add_argument_group(
        "the run of UCP, for --at, --conflict, --fatal, --order run and --show cascades"
    )
    run.add_argument(
        "--at", type=int, metavar="T", help="take the formula that is left after T iterations"
    )
    add_run(run)


def _checked_flags(options: Namespace) -> set[str]:
    """The flags that were given, if they go together."""
    values = {**vars(options), f"order {options.order}": True, f"show {options.show}": True}
    given = {name for name, value in values.items() if value is not None and value is not False}
    for name in sorted(given):
        if name in _NEEDS and given.isdisjoint(_NEEDS[name]):
            raise FormulaError(f"--{name} needs {either(_NEEDS[name], '--')}")
        for other in given.intersection(_EXCLUDES.get(name, ())):
            raise FormulaError(f"--{name} does not go with --{other}")
    return given


def _draw(options: Namespace) -> None:
    path = output_path(options, PICTURE_FORMATS)
    dpi = integer(options.dpi, "--dpi", least=20, most=600)
    given = _checked_flags(options)
    if options.list not in (None, "-"):
        target = checked_target(Path(options.list), options, "--list")
        if target.resolve() == path.resolve():
            raise FormulaError(f"{path} is the picture; name another file with --list")
    formula = read_input(options)
    if options.at is not None:
        F = as_sparse(formula)
        integer(options.at, "--at", most=F.n_variables)
        if options.show != "cascades":
            formula = run_ucp(F, options.rule, options.seed).formula_at(options.at)
    if given.intersection(_PROOFS):
        _draw_proof(as_sparse(formula), options, path, dpi)
    else:
        save_figure(_picture(formula, options), path, dpi)
        report(path)


def _draw_proof(F: SparseFormula, options: Namespace, path: Path, dpi: int) -> None:
    import xorsat_viz as viz

    require_room(F, PROOF)
    if options.fatal:
        run = _failed_run(F, options, "fatal choice")
        if not run.doomed_at:
            raise FormulaError(
                "the formula has no solution, so no choice was fatal; --certificate shows why"
            )
        ax = viz.draw_fatal_choice(run, math=options.math)
        proof = run.formula_at(run.doomed_at - 1, clauses=run.fatal_certificate)
    else:
        if options.certificate:
            clauses = certificate(F, _when(options))
        else:
            clauses = why(F, _column(F, "--why", options.why, options), _when(options))
        proof = sparse.subformula(F, clauses)
        title = None if options.at is None else title_after(options.at, proof)
        ax = viz.draw_certificate(F, clauses, title=title, math=options.math)
    save_figure(ax, path, dpi)
    if options.list == "-":
        report(listing(proof), end="")  # without the picture's name, so that it reads as a formula
        return
    report(path)
    if options.list is not None:
        with replacing(options.list) as scratch:
            scratch.write_text(listing(proof), encoding="utf-8")
        report(options.list)


def _picture(formula: Formula, options: Namespace) -> Any:
    import xorsat_viz as viz

    F = as_sparse(formula)
    kind = options.layout
    require_room(F, PICTURE)
    if options.matrix:
        subject = run_ucp(F, options.rule, options.seed) if options.order == "run" else F
        return viz.draw_matrix(subject, order=options.order)
    if options.show == "cascades":
        run = run_ucp(F, options.rule, options.seed)
        return viz.draw(run, t=options.at, show=options.show, math=options.math)
    if options.conflict is not None:
        run = _failed_run(F, options, "conflict")
        count = len(run.conflict_times)
        if integer(options.conflict, "--conflict", least=1) > count:
            raise FormulaError(
                f"--conflict {options.conflict}: the run has only {counted(count, 'conflict')}"
            )
        return viz.draw_conflict(run, options.conflict - 1, math=options.math)
    if options.cycle:
        cycle = sparse.find_toxic_cycle(F)
        if cycle is None:
            raise FormulaError(
                f"the formula{_when(options)} has no toxic cycle; --conflict draws what UCP meets"
            )
        return viz.draw_toxic_cycle(F, cycle, math=options.math)
    draw = partial(viz.draw, show=options.show, negations=options.negations, math=options.math)
    if options.around is None:
        formula = sparse.two_core(F).formula if options.core else formula
        return draw(formula, kind and viz.layout(formula, kind=kind))
    x = _column(F, "--around", options.around, options)
    pos = None
    depth = _DEFAULT_DEPTH if options.depth is None else integer(options.depth, "--depth")
    if kind not in (None, "radial"):
        pos = viz.layout(sparse.neighborhood(F, x, depth), kind=kind)
    around = unwrap(F).variable_names[x] if isinstance(formula, nx.Graph) else x
    return draw(formula, pos, around=around, depth=depth)


def _failed_run(F: SparseFormula, options: Namespace, wanted: str) -> sparse.Run:
    run = run_ucp(F, options.rule, options.seed)
    if run.success:
        tries = max(1, min(_SEEDS_TO_TRY, _VARIABLES_TO_VISIT // (F.n_variables + 1)))
        advice = f"it also succeeds with the next {counted(tries, 'seed')}"
        for seed in range(options.seed + 1, options.seed + 1 + tries):
            if not run_ucp(F, options.rule, seed).success:
                advice = f"it fails with --seed {seed}"
                break
        raise FormulaError(
            f"UCP succeeds with --seed {options.seed}, so there is no {wanted} to draw; {advice}"
        )
    return run


def _when(options: Namespace) -> str:
    return "" if options.at is None else f" that is left after iteration {options.at}"


def _column(F: SparseFormula, flag: str, name: str, options: Namespace) -> int:
    """The index of the variable that a user has named, as in x17 or 17."""
    names = unwrap(F).variable_names
    if names.labels:  # on a command line, every name is text
        names = replace(names, labels=list(map(str, names.labels)))
    for spelling in (name, f"x{name}"):
        index = names.find(spelling, F.n_variables)
        if index is not None:
            return index
    raise FormulaError(f"{flag}: the formula{_when(options)} has no variable {name!r}")


DRAW = Command(
    "draw",
    "draw a formula, its matrix, a part of it, a conflict or a proof",
    (
        "formula.cnf --show core -o core.svg",
        "formula.cnf --around x17 --depth 2",
        "formula.cnf --matrix --order peeling",
        "formula.cnf --conflict --seed 1",
        "formula.cnf --fatal --seed 1 -o fatal.pdf --list fatal.txt",
    ),
    _arguments,
    _draw,
)
