"""numpy's .npy and .npz, and scipy's sparse .npz. Pickled objects are never loaded."""

import io
import math
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

import numpy as np
import scipy.sparse as sp

from ..model.sparse_formula import SparseFormula, System, unwrap
from ..utils.errors import FormulaError
from ..utils.limits import check_size, require_memory
from ..utils.types import Array
from .streams import MAX_UNPACKED_BYTES

NPY_MAGIC, ZIP_MAGIC = b"\x93NUMPY", b"PK\x03\x04"
_RHS_KEYS = ("rhs", "b")


@contextmanager
def _reading(kind: str) -> Iterator[None]:
    """On damaged bytes, numpy, scipy and zipfile raise a dozen kinds of error between them."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (FormulaError, MemoryError):
        raise
    except Exception as error:
        raise FormulaError(f"the {kind} data is damaged or cut off: {error}") from error


def read_array(data: bytes) -> Array:
    with _reading(".npy"):
        _check_header(io.BytesIO(data), len(data))
        array: Array = np.load(io.BytesIO(data), allow_pickle=False)
        return array


def read_npy(data: bytes) -> System:
    return unwrap(SparseFormula(read_array(data)))


def read_npz(data: bytes) -> System:
    with _reading(".npz"):
        _check_archive(data)
        with np.load(io.BytesIO(data), allow_pickle=False) as archive:
            rhs_key = next((key for key in _RHS_KEYS if key in archive), None)
            rhs = archive[rhs_key] if rhs_key and len(archive) > 1 else None
            names = [name for name in archive if name != rhs_key or rhs is None]
            if "format" in names:
                m, n = archive["shape"].tolist()
                check_size(n, m)
                matrix = sp.load_npz(io.BytesIO(data))
            elif len(names) == 1:
                matrix = archive[names[0]]
            else:
                raise FormulaError(
                    f"it holds the arrays {', '.join(names[:8])}; save one matrix, "
                    "and optionally a vector named rhs"
                )
        return unwrap(SparseFormula(matrix, rhs))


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
        require_memory(8 * size, "unpacking it", "check the file, or use a larger machine")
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
    too_large = matrix.data.nbytes + matrix.indices.nbytes + 5 * system.m > MAX_UNPACKED_BYTES // 2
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
