"""Reading and writing a formula in whichever format."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from typing import IO, Any, NamedTuple

import networkx as nx
import numpy as np

from ..model.convert import Formula, as_graph, as_sparse
from ..model.guards import takes_graph
from ..model.sparse_formula import SparseFormula, System, unwrap, wrap
from ..utils.docstrings import documented
from ..utils.errors import FormulaError, reporting_warnings, warn
from ..utils.file_encodings import decode_text
from ..utils.types import Bits, MatrixLike
from ..utils.validation import bits, integer, one_of
from ..utils.wording import counted
from . import (
    alist,
    cnf,
    dimacs,
    equations,
    graphs,
    ising,
    matlab,
    matrix_market,
    numpy_files,
    printed,
    quasi_cyclic,
    table,
)
from .cells import NotBinary
from .detect import binary_format, text_format
from .remarks import Reading
from .streams import File, extension_of, name_of, plain_lines, read_bytes, to_utf8, writing

GRAPH_FORMATS = tuple(graphs.FORMATS)
_DIMACS_FORMATS = ("dimacs", "xnf", "cnf")
_BINARY_FORMATS = ("npz", "npy", "mat")
_MATRIX_FORMATS = ("alist", "mtx", "qc", "dense", "csv", *_BINARY_FORMATS)
_WRITERS: dict[str, Callable[[System, IO[bytes]], None]] = {
    "dimacs": dimacs.write,
    "xnf": partial(dimacs.write, dialect="xnf"),
    "cnf": cnf.write,
    "equations": equations.write,
    "alist": alist.write,
    "mtx": matrix_market.write,
    "npz": numpy_files.write_npz,
}
READ_FORMATS = (*_DIMACS_FORMATS, "equations", "ising", *_MATRIX_FORMATS, *GRAPH_FORMATS)
WRITE_FORMATS = (*_WRITERS, *GRAPH_FORMATS)
_FORMAT_OF_EXTENSION = {
    **{f".{name}": name for name in WRITE_FORMATS},
    **dict.fromkeys(("", ".cnf", ".xcnf", ".xor", ".txt"), "dimacs"),
}
# What else a table of integers can be. Its content does not tell, so the user must.
_OTHER_MEANINGS: dict[str, Callable[[bytes], object]] = {
    "lifting_size (--lifting-size) if they are the shifts of a quasi-cyclic code": partial(
        quasi_cyclic.read, lifting_size=1
    ),
    "format='qc' (--format qc) if the first line is a code's 'COLUMNS ROWS Z'": quasi_cyclic.read,
    "format='ising' (--format ising) if each line holds spins, counted from 0, and a coupling "
    "that is -1 where their XOR is 0": ising.read,
    "format='dimacs' (--format dimacs) if they are clauses": partial(dimacs.read, xor_only=False),
}


class Loaded(NamedTuple):
    """A formula, and how its file was read."""

    formula: Formula  # a graph from a graph format, and arrays from every other
    format: str
    rhs_source: str | None = "each clause"  # None if a matrix has no right-hand side


FILE_PARAMETERS = {
    "reading": """path : str, path or open file
    The file, or ``"-"`` for standard input. It may be packed with gzip, xz or bzip2.
format : str, optional
    One of ``"dimacs"`` (also ``"cnf"``, ``"xnf"``), ``"equations"``, ``"ising"``, ``"alist"``,
    ``"mtx"``, ``"qc"``, ``"dense"`` (also ``"csv"``), ``"npz"``, ``"npy"``, ``"mat"``,
    ``"graphml"``, ``"gexf"`` and ``"json"``. By default the format is told from the content, but
    Ising terms are read only on request.
xor_only : bool, default False
    Whether to drop, with a warning, the OR clauses that form no XOR. By default a file that
    holds one is refused.
transpose : bool, default False
    Whether the clauses are the columns of the matrix in the file, and not its rows.
rhs : array_like, path or open file, optional
    The right-hand side, one bit for each clause, for a matrix whose file holds none. The
    default is 0.
lifting_size : int, optional
    The block size Z of a quasi-cyclic code whose file holds the base matrix alone.
matrix_name : str, optional
    The name of the matrix to read from a .mat or .npz file that holds several.""",
    "writing": """path : str, path or open file
    The file, or ``"-"`` for standard output. A name that ends in .gz, .xz or .bz2 is packed.
format : str, optional
    One of ``"dimacs"`` (``x`` lines), ``"xnf"``, ``"cnf"`` (OR clauses alone), ``"equations"``,
    ``"alist"``, ``"mtx"``, ``"npz"``, ``"graphml"``, ``"gexf"`` and ``"json"``. By default the
    extension decides, and .cnf gets ``x`` lines. The last three keep all labels and annotations,
    and equations keep the names of the variables.""",
}


@documented(FILE_PARAMETERS)
def read_formula(
    path: File,
    *,
    format: str | None = None,
    xor_only: bool = False,
    transpose: bool = False,
    rhs: MatrixLike | File | None = None,
    lifting_size: int | None = None,
    matrix_name: str | None = None,
) -> nx.Graph:
    """Read a formula from a file.

    Only comments and titles are skipped. A file that holds anything else besides the formula
    is refused.

    Parameters
    ----------
    {reading}

    Returns
    -------
    networkx.Graph
        The formula. Unless the file holds a graph or equations, the variables are ``"x1"``,
        ``"x2"``, ... and the clauses ``"a1"``, ``"a2"``, ..., in the file's order.

    Raises
    ------
    FormulaError
        If the file is not a formula. The message says what it is, or names the line at fault.

    See Also
    --------
    write_formula : Write a formula to a file.
    xorsat_nx.sparse.read_formula : Read a large formula without making a graph.

    Examples
    --------
    >>> import io
    >>> G = xs.read_formula(io.StringIO("p cnf 3 2\\nx1 2 3 0\\nx-1 2 0\\n"))
    >>> xs.count_solutions(G)
    2
    >>> G = xs.read_formula(io.StringIO("H = [1 1 0; 0 1 1];"), rhs=[1, 0])
    >>> list(G["a2"]), xs.rhs(G, "a1")
    (['x2', 'x3'], 1)
    """
    formula = load(path, format, xor_only, transpose, rhs, lifting_size, matrix_name).formula
    with _naming(path):
        return as_graph(formula)


@takes_graph
@documented(FILE_PARAMETERS)
def write_formula(G: nx.Graph, path: File, *, format: str | None = None) -> None:
    """Write a formula to a file. If that fails, an existing file stays as it was.

    Parameters
    ----------
    {G}
    {writing}

    Raises
    ------
    FormulaError
        If the format cannot hold the formula.

    See Also
    --------
    read_formula : Read a formula from a file.

    Examples
    --------
    >>> xs.write_formula(xs.from_clauses([[1, -2, 3]]), "-")
    p cnf 3 1
    x 1 -2 3 0
    """
    save(G, path, format)


def load(
    file: File,
    format: str | None,
    xor_only: bool,
    transpose: bool,
    rhs: MatrixLike | File | None,
    lifting_size: int | None,
    matrix_name: str | None,
) -> Loaded:
    if format is not None:
        one_of(format, "format", READ_FORMATS)
    if lifting_size is not None:
        lifting_size = integer(lifting_size, "lifting_size", least=1)
    with _naming(file):
        data, format = _decoded(file, format, lifting_size)
        for option, value, formats, kind in (
            ("transpose", transpose or None, _MATRIX_FORMATS, "matrices"),
            ("rhs", rhs, _MATRIX_FORMATS, "matrices"),
            ("lifting_size", lifting_size, ("qc",), "quasi-cyclic codes"),
            ("matrix_name", matrix_name, ("mat", "npz"), ".mat and .npz files"),
        ):
            if value is not None and format not in formats:
                raise FormulaError(f"{option} applies to {kind}, and this file is {format}")
        if format not in _MATRIX_FORMATS:
            return Loaded(_read_clauses(data, format, xor_only), format)
        system, rhs_source, doubt = _read_matrix(data, format, lifting_size, matrix_name)
        if doubt and (rhs_source or (rhs is None and not transpose)):
            warn(doubt)
        if system.rhs.any() and (transpose or rhs is not None):
            raise FormulaError("it has a right-hand side, so neither transpose nor rhs applies")
        if transpose:
            system = unwrap(SparseFormula(system.matrix().T))
        elif format == "alist" and system.m > system.n:
            warn(
                f"the alist has more checks ({system.m:,}) than variables ({system.n:,}); "
                "if it lists its rows first, use transpose (--transpose)"
            )
    if rhs is not None:
        system = replace(system, rhs=_right_side(rhs, system.m))
        rhs_source = "--rhs"
    return Loaded(wrap(system), format, rhs_source)


def _decoded(file: File, format: str | None, lifting_size: int | None) -> tuple[bytes, str]:
    """The content as the reader of its format takes it, and that format."""
    data = read_bytes(file)
    extension = extension_of(file)
    format = format or binary_format(data, extension)
    if format in _BINARY_FORMATS:
        return data, format
    text = to_utf8(data)
    if not text or text.isspace():
        raise FormulaError("it is empty")
    format = format or ("qc" if lifting_size else text_format(text, extension))
    if format == "json" and text.lstrip().startswith(b"["):
        format = "dense"
    has_names = format == "equations" or format in GRAPH_FORMATS  # whose capitals matter
    return text if has_names else plain_lines(text), format


def _read_clauses(text: bytes, format: str, xor_only: bool) -> Formula:
    if format in GRAPH_FORMATS:
        return graphs.read(text, format)
    if format == "equations":
        return wrap(equations.read(decode_text(text)))
    return wrap(ising.read(text) if format == "ising" else dimacs.read(text, xor_only))


def _read_matrix(
    data: bytes, format: str, lifting_size: int | None, matrix_name: str | None
) -> Reading:
    match format:
        case "alist":
            return alist.read(data)
        case "mtx":
            return matrix_market.read(data)
        case "qc":
            return quasi_cyclic.read(data, lifting_size)
        case "npz":
            return numpy_files.read_npz(data, matrix_name)
        case "npy":
            return Reading(unwrap(SparseFormula(numpy_files.read_array(data))))
        case "mat":
            return matlab.read(data, matrix_name)
    try:
        return printed.read(data) if printed.looks_printed(data) else table.read(data)
    except NotBinary as error:
        options = ", or ".join(_options_that_read(data))
        raise FormulaError(f"{error}. Give {options}" if options else str(error)) from None


def _options_that_read(text: bytes) -> list[str]:
    options = []
    for option, read in _OTHER_MEANINGS.items():
        with suppress(FormulaError), reporting_warnings(lambda _: None):
            # Without any -1, a list of "row column 1" would pass for Ising terms.
            if read is not ising.read or b"-1" in text:
                read(text)
                options.append(option)
    return options


def save(formula: Formula, file: File, format: str | None) -> None:
    format = output_format(file, format)
    content = as_graph(formula) if format in GRAPH_FORMATS else unwrap(as_sparse(formula))
    with writing(file) as stream:
        if isinstance(content, System):
            _WRITERS[format](content, stream)
        else:
            graphs.write(content, stream, format)


def output_format(file: File, format: str | None) -> str:
    if format is not None:
        return one_of(format, "format", WRITE_FORMATS)
    extension = extension_of(file)
    if extension not in _FORMAT_OF_EXTENSION:
        raise FormulaError(
            f"no format is written as {extension}; change the extension, or give a format "
            f"out of {', '.join(WRITE_FORMATS)}"
        )
    return _FORMAT_OF_EXTENSION[extension]


def _right_side(rhs: Any, m: int) -> Bits:
    if not isinstance(rhs, str | os.PathLike) and not hasattr(rhs, "read"):
        return bits(rhs, "rhs", m)
    with _naming(rhs):
        data = read_bytes(rhs)
        if data.startswith(numpy_files.NPY_MAGIC):
            return bits(np.atleast_1d(numpy_files.read_array(data)), "rhs", m)
        text = plain_lines(to_utf8(data))
        if text.lstrip().startswith(b"%%matrixmarket"):
            system = matrix_market.read(text).system
        elif printed.looks_printed(text):
            system = printed.read(text, as_vector=True).system
        else:
            system = table.read(text, as_vector=True).system
        if sorted((system.m, system.n)) != sorted((1, m)):
            raise FormulaError(
                f"the right-hand side must be one row or column of {counted(m, 'bit')}, "
                f"not {system.m:,} × {system.n:,}"
            )
        return bits(system.matrix().toarray(), "rhs", m)


@contextmanager
def _naming(file: File) -> Iterator[None]:
    """Put the file's name before any complaint about its content."""
    try:
        yield
    except FormulaError as error:
        raise FormulaError(f"{name_of(file)}: {error}") from error.__cause__
    except MemoryError as error:
        raise FormulaError(f"{name_of(file)}: it does not fit into memory") from error
