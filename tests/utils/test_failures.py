"""Full disks, memory caps and warnings."""

import errno
import os
import subprocess
import sys
import threading
from types import SimpleNamespace

import psutil
import pytest

import xorsat_nx as xs
from xorsat_nx.utils.atomic_files import replacing
from xorsat_nx.utils.capacity import require_memory
from xorsat_nx.utils.errors import reporting_warnings, warn


@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "No space"), OSError("encoder error")])
def test_a_failed_write_names_its_file(tmp_path, failure):
    with pytest.raises(OSError) as caught, replacing(tmp_path / "f.png"):
        raise failure
    assert (caught.value.filename, caught.value.errno) == (str(tmp_path / "f.png"), failure.errno)
    assert caught.value.strerror == failure.args[-1]


def test_a_failure_of_another_file_keeps_that_name(tmp_path):
    with pytest.raises(FileNotFoundError, match="other"), replacing(tmp_path / "f.png"):
        (tmp_path / "other").read_text()


def test_a_missing_folder_names_the_file_and_not_its_scratch_copy(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"f\.cnf"):
        xs.write_formula(xs.from_clauses([[1]]), tmp_path / "missing" / "f.cnf")


@pytest.mark.slow
def test_kernels_run_where_their_cache_cannot_be_written(tmp_path):
    resource = pytest.importorskip("resource", reason="needs a limit on the size of files")
    code = "import xorsat_nx as xs; print(xs.sparse.peel(xs.sparse.from_clauses([[1]])))"
    result = subprocess.run(
        [sys.executable, "-B", "-c", code],
        env={**os.environ, "XORSAT_NX_JIT": "always", "NUMBA_CACHE_DIR": str(tmp_path)},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)),
        capture_output=True,
        text=True,
    )
    assert (result.stdout, result.stderr) == ("Peeling(1 round)\n", "")
    assert not any(b".nbc" in index.read_bytes() for index in tmp_path.rglob("*.nbi"))


@pytest.mark.parametrize("platform", ["linux", "win32", "darwin"])
def test_the_memory_guard_works_on_every_system(monkeypatch, platform):
    if platform == "linux":
        pytest.importorskip("resource", reason="Windows cannot stand in for Linux")
    monkeypatch.setattr(sys, "platform", platform)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=10**8))
    require_memory(10**8, "this", "do less")
    with pytest.raises(xs.FormulaError, match=r"needs about 0\.20 GB .* 0\.10 GB .*; do less"):
        require_memory(2 * 10**8, "this", "do less")


def test_reporting_warnings_concerns_one_thread_and_one_block():
    reported = []
    with pytest.warns(xs.FormulaWarning) as issued:
        with reporting_warnings(reported.append):
            warn("inside")
            (other := threading.Thread(target=warn, args=["beside"])).start()
            other.join()
        warn("after")
    assert (reported, [str(w.message) for w in issued]) == (["inside"], ["beside", "after"])


def test_a_warning_of_a_drawing_points_at_the_callers_line():
    import matplotlib.pyplot as plt

    import xorsat_viz as viz

    G, ax = xs.random_formula(30, 2.0, seed=1), plt.figure(figsize=(0.6, 0.6)).add_subplot()
    with pytest.warns(xs.FormulaWarning, match="find no room") as issued:
        viz.draw(G, ax=ax, labels=list(G))
    assert issued[0].filename == __file__


def test_a_write_protected_file_is_refused_before_the_work(tmp_path, monkeypatch):
    (path := tmp_path / "f.cnf").write_text("earlier")
    with monkeypatch.context() as patch:
        patch.setattr(os, "access", lambda *_: False)  # as for the file of another user
        with pytest.raises(PermissionError, match=r"f\.cnf"), replacing(path):
            pytest.fail("the work has started")
    path.chmod(0o444)
    with pytest.raises(PermissionError, match=r"f\.cnf"):
        xs.write_formula(xs.from_clauses([[1]]), path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


def test_a_failed_rename_keeps_both_the_old_file_and_the_result(tmp_path, monkeypatch):
    def refuse(source, target):
        raise PermissionError(errno.EACCES, "Access is denied", source, None, target)

    monkeypatch.setattr(os, "replace", refuse)
    (path := tmp_path / "f.cnf").write_text("earlier")
    with pytest.raises(PermissionError, match="Access is denied") as caught:
        xs.write_formula(xs.from_clauses([[1]]), path)
    assert (caught.value.filename, path.read_text()) == (str(path), "earlier")
    assert xs.equations(xs.read_formula(caught.value.strerror.split("kept as ")[1])) == ["x1 = 1"]
