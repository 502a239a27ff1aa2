"""Reading and writing a formula in whichever format."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from ..model.convert import Formula, as_graph, as_sparse
from ..model.guards import takes_graph
from ..model.sparse_formula import SparseFormula, unwrap, wrap
from ..utils.docstrings import documented
from ..utils.errors import FormulaError, warn
from ..utils.types import Bits, MatrixLike
from ..utils.validation import bits, integer, one_of
from ..utils.wording import counted
from . import graphs, matrix_market, numpy_files, tables
from .detect import binary_format, text_format
from .formats import FORMATS, READ_FORMATS, WRITE_FORMATS
from .streams import File, Reading, extension_of, name_of, read_bytes, to_utf8, writing
from .surroundings import plain_text

_DIMACS_EXTENSIONS = ("", ".cnf", ".xcnf", ".xor", ".txt")  # any other is the name of its format
_MEANT_FOR = {"lifting_size": "quasi-cyclic codes", "matrix_name": ".mat and .npz files"}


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
        data = read_bytes(file)
        format = _input_format(data, extension_of(file), format, lifting_size)
        chosen = FORMATS[format]
        options = {"xor_only": xor_only, "lifting_size": lifting_size, "matrix_name": matrix_name}
        own = [options.pop(chosen.option)] if chosen.option else []
        for option, kind in _MEANT_FOR.items():
            if options.get(option) is not None:
                raise FormulaError(f"{option} applies to {kind}, and this file is {format}")
        data = chosen.decode(data)
        content = chosen.read(data, *own)
        if not isinstance(content, Reading):
            if transpose or rhs is not None:
                raise FormulaError(f"transpose or rhs applies to matrices, and not to {format}")
            return Loaded(content if format in graphs.FORMATS else wrap(content), format)
        system, rhs_source, doubt = content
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


def _input_format(data: bytes, extension: str, format: str | None, lifting_size: int | None) -> str:
    format = format or binary_format(data, extension)
    format = format or ("qc" if lifting_size else text_format(to_utf8(data), extension))
    return "dense" if format == "json" and to_utf8(data).lstrip().startswith(b"[") else format


def save(formula: Formula, file: File, format: str | None) -> None:
    format = output_format(file, format)
    content = as_graph(formula) if format in graphs.FORMATS else unwrap(as_sparse(formula))
    with writing(file) as stream:
        FORMATS[format].write(content, stream)


def output_format(file: File, format: str | None) -> str:
    if format is not None:
        return one_of(format, "format", WRITE_FORMATS)
    extension = extension_of(file)
    format = "dimacs" if extension in _DIMACS_EXTENSIONS else extension[1:]
    if format not in WRITE_FORMATS:
        raise FormulaError(
            f"no format is written as {extension}; change the extension, or give a format "
            f"out of {', '.join(WRITE_FORMATS)}"
        )
    return format


def _right_side(rhs: Any, m: int) -> Bits:
    if not isinstance(rhs, str | os.PathLike) and not hasattr(rhs, "read"):
        return bits(rhs, "rhs", m)
    with _naming(rhs):
        data = read_bytes(rhs)
        if data.startswith(numpy_files.NPY_MAGIC):
            return bits(np.atleast_1d(numpy_files.read_array(data)), "rhs", m)
        text = plain_text(data)
        if text.lstrip().startswith(b"%%matrixmarket"):
            system = matrix_market.read(text).system
        else:
            system = tables.read(text, as_vector=True).system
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
