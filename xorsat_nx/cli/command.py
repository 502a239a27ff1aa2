"""What a command is, and the options that several share."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

from .. import FormulaError
from ..model.convert import Formula
from ..readwrite.files import Loaded, load
from ..readwrite.formats import READ_FORMATS
from ..utils.atomic_files import check_writable
from ..utils.file_encodings import unpacked_name
from ..utils.validation import integer


class Command(NamedTuple):
    name: str
    summary: str
    examples: tuple[str, ...]
    add_arguments: Callable[[ArgumentParser], None]
    run: Callable[[Namespace], int | None]


def either(choices: Iterable[str], prefix: str = "") -> str:
    """For example "png, svg or pdf"."""
    *others, last = (prefix + choice for choice in choices)
    return f"{', '.join(others)} or {last}" if others else last


def add_input(parser: ArgumentParser) -> None:
    parser.add_argument("file", help="a formula in any format, or - for standard input")
    group = parser.add_argument_group("reading")
    group.add_argument(
        "--format",
        choices=READ_FORMATS,
        metavar="FORMAT",
        help=f"the file's format: {either(READ_FORMATS)} (default: told from its content, "
        "except for ising)",
    )
    group.add_argument(
        "--rhs", metavar="FILE", help="a file with the right-hand side of a matrix (default: all 0)"
    )
    group.add_argument(
        "--transpose", action="store_true", help="take the columns of a matrix as the clauses"
    )
    group.add_argument(
        "--lifting-size",
        type=int,
        metavar="Z",
        help="the block size of a quasi-cyclic code whose file holds the base matrix alone",
    )
    group.add_argument(
        "--matrix-name",
        metavar="NAME",
        help="the matrix to read from a .mat or .npz file that holds several",
    )
    group.add_argument("--xor-only", action="store_true", help="drop OR clauses that form no XOR")


def read_input(options: Namespace) -> Formula:
    return load_input(options).formula


def load_input(options: Namespace) -> Loaded:
    if options.file == options.rhs == "-":
        raise FormulaError("the formula and --rhs cannot both come from standard input")
    if options.lifting_size is not None:
        integer(options.lifting_size, "--lifting-size", least=1)
    return load(options.file, **reading_options(options))


def reading_options(options: Namespace) -> dict[str, Any]:
    """The flags for reading, as keyword arguments of `read_formula`."""
    names = "format", "xor_only", "transpose", "rhs", "lifting_size", "matrix_name"
    return {name: getattr(options, name) for name in names}


def add_output(parser: ArgumentParser, suffixes: tuple[str, ...]) -> None:
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help=f"the {either(suffixes, '.')} file to write (default: the input's name with "
        f".{suffixes[0]})",
    )


def output_path(options: Namespace, suffixes: tuple[str, ...]) -> Path:
    """The file of -o, or else the input's name with the first suffix."""
    stem = "formula" if options.file == "-" else unpacked_name(options.file).stem
    path = Path(options.output or f"{stem}.{suffixes[0]}")
    if path.suffix[1:].lower() not in suffixes:
        raise FormulaError(f"-o must end in {either(suffixes, '.')}, not {str(path)!r}")
    return checked_target(path, options, "-o")


def checked_target(path: Path, options: Namespace, flag: str) -> Path:
    """Refuse a file that cannot or must not be written, before the slow work begins."""
    check_writable(path)
    for source in {options.file, options.rhs} - {None, "-"}:
        if path.exists() and path.samefile(source):
            raise FormulaError(f"{path} is the input; name another file with {flag}")
    return path
