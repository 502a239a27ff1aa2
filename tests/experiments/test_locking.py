"""One sweep at a time writes to a file, and its lock never outlives it."""

import errno
import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

import xorsat_nx as xs
from xorsat_nx.experiments import Sweep, locking, read_sweep, run_sweep

CRASH = """
import os
from xorsat_nx.experiments import Sweep, run_sweep

run_sweep(Sweep(9, 1.0, measures={"look": lambda run: os._exit(7)}), 1, path="sweep.csv")
"""


def sweep_that_calls(look):
    return Sweep(9, 1.0, measures={"look": lambda run: look() or 0})


IDLE = sweep_that_calls(lambda: None)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "sweep.csv"


def imitate_windows(monkeypatch, locking_function):
    msvcrt = SimpleNamespace(LK_NBLCK="without waiting", locking=locking_function)
    monkeypatch.setitem(sys.modules, "msvcrt", msvcrt)
    monkeypatch.setattr(locking, "sys", SimpleNamespace(platform="win32"))


def test_a_running_sweep_keeps_out_a_second_one_but_no_reader(path):
    seen = []

    def look():
        before = path.read_bytes()
        with pytest.raises(xs.FormulaError, match="another sweep is writing to"):
            run_sweep(IDLE, 5, path=path, workers=1)
        assert path.read_bytes() == before
        seen.append(len(read_sweep(path)))

    run_sweep(sweep_that_calls(look), 3, path=path, workers=1)
    assert seen == [0, 1, 2]
    assert run_sweep(IDLE, 5, path=path, workers=1) == run_sweep(IDLE, 5, workers=1)


@pytest.mark.slow
def test_a_crash_leaves_no_lock(path):
    assert subprocess.run([sys.executable, "-c", CRASH], cwd=path.parent).returncode == 7
    assert list(path.parent.iterdir()) == [path]
    assert run_sweep(IDLE, 2, path=path, workers=1) == run_sweep(IDLE, 2, workers=1)


def test_on_windows_all_sweeps_lock_one_byte_that_no_reader_needs(path, monkeypatch):
    requests = set()

    def record(descriptor, mode, length):
        requests.add((os.lseek(descriptor, 0, os.SEEK_CUR), length, mode))

    imitate_windows(monkeypatch, record)
    for trials in (1, 2):
        run_sweep(IDLE, trials, path=path, workers=1)
    assert read_sweep(path) == run_sweep(IDLE, 2, workers=1)
    ((start, length, mode),) = requests
    assert start > 10**12
    assert (length, mode) == (1, "without waiting")


def test_on_windows_a_taken_lock_refuses_and_a_missing_one_does_not(path, monkeypatch):
    errors = iter([OSError(errno.EACCES, "taken"), OSError(errno.EINVAL, "not supported")])

    def fail(*_):
        raise next(errors)

    imitate_windows(monkeypatch, fail)
    with pytest.raises(xs.FormulaError, match="another sweep is writing to"):
        run_sweep(IDLE, 1, path=path)
    assert run_sweep(IDLE, 1, path=path) == read_sweep(path) != []
