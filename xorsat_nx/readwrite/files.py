"""Reading and writing a formula in whichever format."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import IO

import networkx as nx
import numpy as np

from ..model.convert import Formula, as_graph, as_sparse
from ..model.guards import takes_graph
from ..model.sparse_formula import SparseFormula, System, unwrap, wrap
from ..utils.errors import FormulaError, warn
from ..utils.types import Array
from ..utils.validation import bits, one_of
from ..utils.wording import counted
from . import alist, arrays, cnf, dense, dimacs, graphs, matrix_market
from .detect import text_format
from .streams import File, extension_of, is_file, name_of, plain_lines, read_bytes, to_utf8, writing

GRAPH_FORMATS = ("graphml", "gexf", "json")
_DIMACS_FORMATS = ("dimacs", "xnf", "cnf")
_BINARY_READERS = {"npz": arrays.read_npz, "npy": arrays.read_npy}
_MATRIX_READERS = {
    "alist": alist.read,
    "mtx": matrix_market.read,
    "dense": dense.read,
    "csv": dense.read,
}
_WRITERS: dict[str, Callable[[System, IO[bytes]], None]] = {
    "dimacs": dimacs.write,
    "xnf": partial(dimacs.write, dialect="xnf"),
    "cnf": cnf.write,
    "alist": alist.write,
    "mtx": matrix_market.write,
    "npz": arrays.write_npz,
}
READ_FORMATS = (*_DIMACS_FORMATS, *_MATRIX_READERS, *_BINARY_READERS, *GRAPH_FORMATS)
WRITE_FORMATS = (*_WRITERS, *GRAPH_FORMATS)
_FORMAT_OF_EXTENSION = {
    **{f".{name}": name for name in WRITE_FORMATS},
    **dict.fromkeys(("", ".cnf", ".xcnf", ".xor", ".txt"), "dimacs"),
}


def read_formula(
    path: File,
    *,
    format: str | None = None,
    xor_only: bool = False,
    transpose: bool = False,
    rhs: object = None,
) -> nx.Graph:
    """Read a formula.

    Parameters
    ----------
    path : str, path or open file
        ``"-"`` is standard input. The content may be packed with gzip, xz or bzip2.
    format : str, optional
        ``"dimacs"`` (also ``"cnf"``, ``"xnf"``), ``"alist"``, ``"mtx"``, ``"npz"``, ``"npy"``,
        ``"dense"`` (also ``"csv"``), ``"graphml"``, ``"gexf"`` or ``"json"``. By default the
        content tells.
    xor_only : bool
        Drop OR clauses that form no XOR with a warning, instead of refusing the file.
    transpose : bool
        For a matrix: its columns are the clauses.
    rhs : sequence of bits, path or open file, optional
        For a matrix: the right-hand side, 0 by default.

    Returns
    -------
    networkx.Graph

    Raises
    ------
    FormulaError
        If the content is not a formula; the message names the line.

    Examples
    --------
    >>> import io
    >>> G = xs.read_formula(io.StringIO("p cnf 3 2\\nx1 2 3 0\\nx-1 2 0\\n"))
    >>> xs.count_solutions(G)
    2
    """
    formula = load(path, format, xor_only, transpose, rhs)
    with _naming(path):
        return as_graph(formula)


@takes_graph
def write_formula(G: nx.Graph, path: File, *, format: str | None = None) -> None:
    """Write a formula. A failure leaves an existing file as it was.

    Parameters
    ----------
    G : networkx.Graph
    path : str, path or open file
        ``"-"`` is standard output. A name ending in .gz, .xz or .bz2 is packed.
    format : str, optional
        ``"dimacs"`` (``x`` lines), ``"xnf"``, ``"cnf"`` (OR clauses alone), ``"alist"``,
        ``"mtx"``, ``"npz"``, ``"graphml"``, ``"gexf"`` or ``"json"``. By default the extension
        tells, and .cnf gets ``x`` lines. Only the last three keep labels and annotations.

    Raises
    ------
    FormulaError
        If the format cannot hold the system.

    Examples
    --------
    >>> xs.write_formula(xs.from_clauses([[1, -2, 3]]), "-")
    p cnf 3 1
    x 1 -2 3 0
    """
    save(G, path, format)


def load(file: File, format: str | None, xor_only: bool, transpose: bool, rhs: object) -> Formula:
    """A graph from a graph format, and arrays from every other."""
    if format is not None:
        one_of(format, "format", READ_FORMATS)
    with _naming(file):
        data = read_bytes(file)
        if format is None and data.startswith((arrays.NPY_MAGIC, arrays.ZIP_MAGIC)):
            format = "npy" if data.startswith(arrays.NPY_MAGIC) else "npz"
        if format not in _BINARY_READERS:
            data = to_utf8(data)
        format = format or text_format(data, extension_of(file))
        if format in (*GRAPH_FORMATS, *_DIMACS_FORMATS) and (transpose or rhs is not None):
            option = "transpose" if transpose else "rhs"
            raise FormulaError(f"{option} applies to matrices, and this file is {format}")
        if format in GRAPH_FORMATS:
            return graphs.read(data, format)
        if format in _BINARY_READERS:
            system = _BINARY_READERS[format](data)
        else:
            data = plain_lines(data)
            if format in _DIMACS_FORMATS:
                return wrap(dimacs.read(data, xor_only))
            system = _MATRIX_READERS[format](data)
        if system.rhs.any() and (transpose or rhs is not None):
            raise FormulaError("it has a right-hand side, so neither transpose nor rhs applies")
        if transpose:
            system = unwrap(SparseFormula(system.matrix().T))
        elif format == "alist" and system.m > system.n:
            warn(
                f"the alist has more checks ({system.m:,}) than variables ({system.n:,}); "
                "if it lists its rows first, use transpose (--transpose)"
            )
    return wrap(system if rhs is None else replace(system, rhs=_right_side(rhs, system.m)))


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


def _right_side(rhs: object, m: int) -> Array:
    if not is_file(rhs):
        return bits(rhs, "rhs", m)
    file: File = rhs  # type: ignore[assignment]
    with _naming(file):
        data = read_bytes(file)
        if data.startswith(arrays.NPY_MAGIC):
            table = np.atleast_1d(arrays.read_array(data))
        else:
            text = plain_lines(to_utf8(data))
            is_market = text.lstrip().startswith(b"%%matrixmarket")
            system = matrix_market.read(text) if is_market else dense.read(text)
            if sorted((system.m, system.n)) != sorted((1, m)):
                raise FormulaError(
                    f"the right-hand side must be one row or column of {counted(m, 'bit')}, "
                    f"not {system.m:,} × {system.n:,}"
                )
            table = system.matrix().toarray()
        return bits(table.ravel() if table.size in table.shape else table, "rhs", m)


@contextmanager
def _naming(file: File) -> Iterator[None]:
    """Put the file's name before any complaint about its content."""
    try:
        yield
    except FormulaError as error:
        raise FormulaError(f"{name_of(file)}: {error}") from error.__cause__
    except MemoryError as error:
        raise FormulaError(f"{name_of(file)}: it does not fit into memory") from error
