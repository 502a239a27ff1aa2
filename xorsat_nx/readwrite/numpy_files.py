"""numpy's .npy and .npz, and scipy's sparse .npz. Pickled objects are never loaded."""

import inspect
import io
import math
import zipfile
from collections.abc import Callable
from functools import partial
from typing import IO, Any

import numpy as np
import scipy.sparse as sp

from ..model.sparse_formula import SparseFormula, System, unwrap
from ..utils.capacity import check_size, require_memory
from ..utils.errors import FormulaError
from ..utils.types import Array
from .named_arrays import choose_system
from .streams import MAX_UNPACKED_BYTES, Reading, reading

NPY_MAGIC = b"\x93NUMPY"
ZIP_MAGIC = b"PK\x03\x04"
_MEMORY_PER_BYTE = 8  # of the unpacked arrays, while a system is made of them
_BYTES_PER_ROW = 5  # its pointer and its right-hand side
_SPARSE_KEYS = (
    "format",
    "shape",
    "data",
    "indices",
    "indptr",
    "row",
    "col",
    "coords",
    "offsets",
    "_is_array",
)


def as_sparse_array(reader: Callable[..., Any]) -> Callable[..., Any]:
    """A reader of scipy.io, which from 1.18 on warns unless told which sparse type to give."""
    has_option = "spmatrix" in inspect.signature(reader).parameters  # since scipy 1.15
    return partial(reader, spmatrix=False) if has_option else reader


def read_array(data: bytes) -> Array:
    with reading(".npy"):
        _check_header(io.BytesIO(data), len(data))
        array: Array = np.load(io.BytesIO(data), allow_pickle=False)
        return array


def read_npy(data: bytes) -> Reading:
    return Reading(unwrap(SparseFormula(read_array(data))))


def read_npz(data: bytes, matrix_name: str | None) -> Reading:
    with reading(".npz"):
        _check_archive(data)
        with np.load(io.BytesIO(data), allow_pickle=False) as archive:
            if "format" not in archive or matrix_name is not None:
                return choose_system(dict(archive), matrix_name)
            m, n = archive["shape"].tolist()
            check_size(n, m)
            others = {name: archive[name] for name in archive if name not in _SPARSE_KEYS}
        arrays = {**others, "matrix": sp.load_npz(io.BytesIO(data))}
        return choose_system(arrays, None, default="matrix")


def _check_archive(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if not all(member.filename.endswith(".npy") for member in members):
            raise FormulaError("it is a zip archive or a workbook; unpack it, or save it as CSV")
        size = sum(member.file_size for member in members)
        if size > max(MAX_UNPACKED_BYTES, len(data)):
            raise FormulaError(
                f"it unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MiB; "
                "if that is right, save it with compressed=False"
            )
        require_memory(
            _MEMORY_PER_BYTE * size, "unpacking it", "check the file, or use a larger machine"
        )
        for member in members:
            with archive.open(member) as stream:
                _check_header(stream, member.file_size)


def _check_header(stream: IO[bytes], size: int) -> None:
    """numpy allocates what a header declares before it reads."""
    if np.lib.format.read_magic(stream) == (1, 0):
        shape, _, dtype = np.lib.format.read_array_header_1_0(stream)
    else:
        shape, _, dtype = np.lib.format.read_array_header_2_0(stream)
    if dtype.hasobject:
        raise FormulaError("it holds pickled objects, which are unsafe to load; save numbers")
    if math.prod(shape) * max(dtype.itemsize, 1) > size:
        raise FormulaError(f"it declares an array of shape {shape}, but is cut off long before")


def write_npz(system: System, stream: IO[bytes]) -> None:
    """The layout of `scipy.sparse.save_npz`, which ignores the added `rhs`."""
    matrix = system.matrix()
    size = matrix.data.nbytes + matrix.indices.nbytes + _BYTES_PER_ROW * system.m
    too_large = size > MAX_UNPACKED_BYTES // 2  # if packed, it might not be read back
    buffer = io.BytesIO()  # a compressing stream cannot seek
    (np.savez if too_large else np.savez_compressed)(
        buffer,
        format=b"csr",
        shape=matrix.shape,
        data=matrix.data,
        indices=matrix.indices,
        indptr=matrix.indptr,
        _is_array=True,
        rhs=system.rhs,
    )
    stream.write(buffer.getbuffer())
