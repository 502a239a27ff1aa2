"""The cache of compiled kernels may cost time, but never a result."""

import importlib.util
import inspect
import pickle
import sys

import numba
import numpy as np
import pytest
from numba.core import caching

from xorsat_nx.sparse import bit_blocks, intrinsics, machine_code
from xorsat_nx.sparse.jit import Kernel

SOURCE = """
def count(calls):
    calls[0] += 1
    if calls[1]:
        raise OSError("of the kernel")
"""
VERSION = pickle.dumps(numba.__version__)
GARBAGE = {
    "empty": b"",
    "ValueError": b"Ix\n",
    "ModuleNotFoundError": b"cno_such_module\nname\n.",
    "TypeError": VERSION + pickle.dumps(7),
}


def imported(name, path):
    spec = importlib.util.spec_from_file_location(name, path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture
def new_kernel(tmp_path, monkeypatch):
    """Makes the same kernel anew, as the next process would."""
    monkeypatch.setenv("XORSAT_NX_JIT", "always")
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    (tmp_path / "counting.py").write_text(SOURCE)
    module = imported("counting", tmp_path / "counting.py")
    monkeypatch.setitem(sys.modules, "counting", module)
    return lambda: Kernel(module.count)


def comes_from_the_cache(kernel):
    calls = np.zeros(2, int)
    kernel(calls)
    assert calls[0] == 1
    return bool(kernel._compiled.stats.cache_hits)


@pytest.mark.parametrize("files", ["*.nbi", "*.nbc"])
def test_a_damaged_cache_is_compiled_anew_and_mended(new_kernel, tmp_path, files):
    assert not comes_from_the_cache(new_kernel())
    for name, garbage in GARBAGE.items():
        (path,) = tmp_path.rglob(files)
        path.write_bytes(garbage)
        assert not comes_from_the_cache(new_kernel()), name
        assert comes_from_the_cache(new_kernel()), name


@pytest.mark.parametrize("module", [bit_blocks, intrinsics])
def test_a_changed_primitive_compiles_the_kernels_anew(new_kernel, tmp_path, monkeypatch, module):
    assert not comes_from_the_cache(new_kernel())
    assert comes_from_the_cache(new_kernel())
    edited = tmp_path / "edited.py"
    edited.write_text(inspect.getsource(module) + "WORDS = 4\n", encoding="utf-8")
    with monkeypatch.context() as patch:
        patch.setattr(module, "__file__", str(edited))
        imported_anew = imported(machine_code.__name__, machine_code.__file__)
    monkeypatch.setattr(machine_code, "compiled", imported_anew.compiled)
    assert not comes_from_the_cache(new_kernel())


def test_the_error_of_a_kernel_surfaces_and_the_kernel_runs_once(new_kernel):
    calls = np.array([0, 1])
    with pytest.raises(OSError, match="of the kernel"):
        new_kernel()(calls)
    assert calls[0] == 1


def test_machine_code_with_a_zeroed_page_is_never_loaded(new_kernel, tmp_path):
    assert not comes_from_the_cache(new_kernel())
    (path,) = tmp_path.rglob("*.nbc")
    with path.open("r+b") as file:
        file.seek(1024)
        file.write(bytes(1024))
    assert pickle.loads(path.read_bytes())  # nothing but the checksum shows the damage
    assert not comes_from_the_cache(new_kernel())
    assert comes_from_the_cache(new_kernel())


@pytest.mark.parametrize(
    ("owner", "name"),
    [(caching.Cache, "_guard_against_spurious_io_errors"), (caching.IndexDataCacheFile, "flush")],
)
def test_a_numba_without_the_private_names_compiles(new_kernel, tmp_path, monkeypatch, owner, name):
    monkeypatch.delattr(owner, name)
    assert not comes_from_the_cache(new_kernel())
    assert not list(tmp_path.rglob("*.nbc"))
