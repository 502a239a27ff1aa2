"""What a command is, and the options that several share."""

import errno
import os
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from .. import FormulaError
from ..arrays import READ_FORMATS, Formula, load
from ..utils.atomic_files import replacing

PICTURE_FORMATS = ("png", "svg", "pdf")


class Command(NamedTuple):
    name: str
    summary: str
    examples: tuple[str, ...]
    add_arguments: Callable[[ArgumentParser], None]
    run: Callable[[Namespace], int | None]


def add_input(parser: ArgumentParser) -> None:
    parser.add_argument("file", help="a formula in any format; - is standard input")
    group = parser.add_argument_group("reading")
    group.add_argument(
        "--format",
        choices=READ_FORMATS,
        metavar="FORMAT",
        help=f"one of {', '.join(READ_FORMATS)}; by default the content tells",
    )
    group.add_argument("--rhs", metavar="FILE", help="the right-hand side of a matrix (default 0)")
    group.add_argument(
        "--transpose", action="store_true", help="a matrix's columns are the clauses"
    )
    group.add_argument("--xor-only", action="store_true", help="drop OR clauses that form no XOR")


def read_input(options: Namespace) -> Formula:
    if options.file == options.rhs == "-":
        raise FormulaError("the formula and --rhs cannot both come from standard input")
    return load(options.file, options.format, options.xor_only, options.transpose, options.rhs)


def output_path(options: Namespace, suffixes: tuple[str, ...]) -> Path:
    """-o, or the input's name with the first suffix. Checked before the slow work begins."""
    stem = "formula" if options.file == "-" else Path(options.file).name
    for _ in range(1 + stem.endswith((".gz", ".xz", ".bz2"))):
        stem = Path(stem).stem
    path = Path(options.output or f"{stem}.{suffixes[0]}")
    if path.suffix[1:].lower() not in suffixes:
        raise FormulaError(f"-o must end in .{' or .'.join(suffixes)}, not {str(path)!r}")
    if not path.parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), str(path.parent))
    if path.exists() and options.file != "-" and path.samefile(options.file):
        raise FormulaError(f"{path} is the input; name another file with -o")
    return path


def use_no_screen() -> None:
    import matplotlib

    matplotlib.use("agg")


def save_figure(figure: object, path: Path, dpi: int = 150) -> None:
    import matplotlib.pyplot as plt
    from matplotlib.figure import Figure

    assert isinstance(figure, Figure)
    try:
        with replacing(path) as scratch:
            figure.savefig(scratch, format=path.suffix[1:].lower(), dpi=dpi)
    finally:
        plt.close(figure)
