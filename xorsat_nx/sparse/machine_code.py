"""Compiling a kernel, and keeping its machine code on disk. Importing this module loads numba."""

import inspect
import pickle
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numba
from numba.core.caching import FunctionCache

from . import bit_blocks, intrinsics

# numba watches only a kernel's own file, but these two are compiled into it too.
_PRIMITIVES = zlib.crc32((inspect.getsource(bit_blocks) + inspect.getsource(intrinsics)).encode())


class _CheckedFiles:
    """The files of numba's cache, with checksums. Damaged machine code would crash the process."""

    def __init__(self, files: Any) -> None:
        self._files = files
        self.flush = files.flush

    def save(self, key: Any, entry: Any) -> None:
        data = numba.core.serialize.dumps(entry)
        self._files.save((key, _PRIMITIVES), (data, zlib.crc32(data)))

    def load(self, key: Any) -> Any:
        """None makes numba compile the kernel, and save it anew."""
        data, checksum = self._files.load((key, _PRIMITIVES)) or (b"", None)
        return pickle.loads(data) if zlib.crc32(data) == checksum else None


class _Cache(FunctionCache):  # type: ignore[misc]
    """numba's cache, but a damaged or unwritable one costs only the time to compile."""

    def __init__(self, function: Callable[..., Any]) -> None:
        """This raises an AttributeError if numba lacks the private names that we replace."""
        super().__init__(function)
        super()._guard_against_spurious_io_errors()
        self._cache_file: Any = _CheckedFiles(self._cache_file)

    @contextmanager
    def _guard_against_spurious_io_errors(self) -> Iterator[None]:
        """numba loads and saves inside this guard. No kernel runs there, so its errors surface."""
        try:
            yield
        except Exception:  # unpickling garbage can raise anything
            # The index is damaged, or points at code that was never written. So it starts anew.
            with suppress(OSError):
                self.flush()


def compiled(function: Callable[..., Any], subroutines: list[Callable[..., Any]]) -> Any:
    """Give the kernel for numba to compile at its first call, and empty the list of subroutines."""
    while subroutines:
        numba.extending.register_jitable(subroutines.pop())
    kernel = numba.njit(function, nogil=True, no_cfunc_wrapper=True)  # that wrapper is never used
    # Beside a read-only install the cache goes to the user's folder. That may be read-only too.
    # Then, or if a later numba has changed its cache, every process compiles the kernel.
    with suppress(RuntimeError, AttributeError, TypeError):
        kernel._cache = _Cache(function)
    return kernel
