"""MATLAB's .mat files up to version 7, through scipy."""

import io
import re
import struct
import zlib
from collections.abc import Iterator
from itertools import islice

from ..utils.capacity import require_memory
from ..utils.errors import FormulaError
from .named_arrays import choose_system, listed
from .numpy_files import as_sparse_array
from .streams import Reading, reading

MAGIC = re.compile(rb"MATLAB \d\.\d MAT-file.{100,110}?(?:IM|MI)", re.DOTALL)
_NUMERIC = re.compile(r"double|single|logical|sparse|u?int\d+")
# The codes of version 5, for the types of data elements and for the classes of variables.
_NUMBER_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}
_VARIABLE = 14
_COMPRESSED = 15
_NUMERIC_CLASSES = range(5, 16)
_SPARSE_CLASS = 5
_COMPLEX_FLAG = 0x800
_HEADER_BYTES = 128  # the last four hold the version and the byte order
_TAG_BYTES = 8  # an element begins with its type and its size
_MAX_PARTS = 8  # more than a numeric variable has
_MEMORY_PER_BYTE = 3  # while scipy unpacks a variable


def read(data: bytes, matrix_name: str | None) -> Reading:
    import scipy.io

    if data[:_HEADER_BYTES][-4:] in (b"\0\2IM", b"\2\0MI"):  # the number of the HDF5-based version
        raise FormulaError("it is a MATLAB file of version 7.3, which is not read; save with -v7")
    with reading(".mat"):
        if MAGIC.match(data):
            _check_variables(data)
        variables = scipy.io.whosmat(io.BytesIO(data))
        names = [name for name, _, kind in variables if _NUMERIC.fullmatch(kind)]
        loaded = as_sparse_array(scipy.io.loadmat)(io.BytesIO(data), variable_names=names)
        if not names:
            found = listed(f"{name} ({kind})" for name, _, kind in variables)
            raise FormulaError(f"it holds no matrix, but {found}")
    arrays = {name: loaded[name] for name in names if not name.startswith("__")}
    return choose_system(arrays, matrix_name)


def _check_variables(data: bytes) -> None:
    """scipy trusts the types and sizes in a file, and crashes the process on a damaged one."""
    order = "<" if data[:_HEADER_BYTES].endswith(b"IM") else ">"
    total = 0
    for kind, content in _elements(memoryview(data)[_HEADER_BYTES:], order, padding=1):
        if kind == _COMPRESSED:
            stream = zlib.decompressobj()
            kind, size = struct.unpack(order + "II", stream.decompress(content, _TAG_BYTES))
            total += size
            advice = "save the matrix alone, and as a sparse one"
            require_memory(_MEMORY_PER_BYTE * total, "unpacking it", advice)
            content = memoryview(stream.decompress(stream.unconsumed_tail, size + 1))[:size]
        if kind != _VARIABLE:
            continue
        parts = list(islice(_elements(content, order, padding=8), _MAX_PARTS))
        flags = struct.unpack_from(order + "I", parts[0][1])[0] if parts else 0
        if flags & 0xFF in _NUMERIC_CLASSES:
            arrays = (3 if flags & 0xFF == _SPARSE_CLASS else 1) + bool(flags & _COMPLEX_FLAG)
            kinds = [kind for kind, _ in parts[3:]]  # after the flags, the shape and the name
            if len(parts[0][1]) != 8 or len(kinds) != arrays or not set(kinds) <= _NUMBER_TYPES:
                raise ValueError("the parts of a matrix are not as its header says")


def _elements(data: memoryview, order: str, padding: int) -> Iterator[tuple[int, memoryview]]:
    """The type and the content of each data element, as version 5 of the format lays them out."""
    at = 0
    while at < len(data):
        kind, size = struct.unpack_from(order + "II", data, at)
        if kind >> 16:  # a small element shares its eight bytes with its tag
            yield kind & 0xFFFF, data[at + 4 : at + _TAG_BYTES]
            size = 0
        elif at + _TAG_BYTES + size > len(data):
            raise ValueError("an element is longer than what holds it")
        else:
            yield kind, data[at + _TAG_BYTES : at + _TAG_BYTES + size]
        at += _TAG_BYTES + size + -size % padding
