"""The table of the formats."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from ..utils.errors import FormulaError, reporting_warnings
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
    tables,
)
from .streams import Reading, to_utf8
from .surroundings import plain_text
from .tables import quasi_cyclic
from .tables.cells import NotBinary

# What else a table of integers can be. Its content does not tell, so the user must.
_OTHER_MEANINGS: dict[str, Callable[[bytes], object]] = {
    "lifting_size (--lifting-size) if they are the shifts of a quasi-cyclic code": (
        quasi_cyclic.check_base
    ),
    "format='qc' (--format qc) if the first line is a code's 'COLUMNS ROWS Z'": quasi_cyclic.read,
    "format='ising' (--format ising) if each line holds spins, counted from 0, and a coupling "
    "that is -1 where their XOR is 0": ising.read,
    "format='dimacs' (--format dimacs) if they are clauses": dimacs.read,
}


class Format(NamedTuple):
    read: Callable[..., Any]  # gives a System, a graph, or for a matrix a Reading
    write: Any = None  # takes a System or a graph, and a binary stream
    option: str | None = None  # the option of `read_formula` that `read` takes
    decode: Callable[[bytes], bytes] = plain_text  # prepares the file's content for `read`


def _read_table(text: bytes) -> Reading:
    try:
        return tables.read(text)
    except NotBinary as error:
        options = ", or ".join(_options_that_read(text))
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


FORMATS = {
    "dimacs": Format(dimacs.read, dimacs.write, "xor_only"),
    "xnf": Format(dimacs.read, partial(dimacs.write, dialect="xnf"), "xor_only"),
    "cnf": Format(dimacs.read, cnf.write, "xor_only"),
    "equations": Format(equations.read, equations.write, decode=to_utf8),
    "ising": Format(ising.read),
    "alist": Format(alist.read, alist.write),
    "mtx": Format(matrix_market.read, matrix_market.write),
    "qc": Format(quasi_cyclic.read, option="lifting_size"),
    "dense": Format(_read_table),
    "csv": Format(_read_table),
    "npz": Format(numpy_files.read_npz, numpy_files.write_npz, "matrix_name", bytes),
    "npy": Format(numpy_files.read_npy, decode=bytes),
    "mat": Format(matlab.read, option="matrix_name", decode=bytes),
    **{
        name: Format(partial(graphs.read, name), partial(graphs.write, name), decode=to_utf8)
        for name in graphs.FORMATS
    },
}
READ_FORMATS = tuple(FORMATS)
WRITE_FORMATS = tuple(name for name in FORMATS if FORMATS[name].write)
