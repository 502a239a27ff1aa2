"""A sweep that is stopped, or that asks too much, ends cleanly."""

import _thread
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import Future
from contextlib import contextmanager, suppress

import command
import psutil
import pytest
from joblib.externals import loky

import xorsat_nx as xs
from xorsat_nx.experiments import Sweep, read_sweep, run_sweep
from xorsat_nx.experiments.batches import Batch
from xorsat_nx.experiments.workers import _as_completed, on_this_machine

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")


def wait_for(condition):
    deadline = time.monotonic() + 90  # an idle worker that nobody stops lives for 300 s
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


@contextmanager
def long_sweep(path):
    """The command in a process group of its own, as a shell starts it, and its two workers."""
    line = f"sweep -n 50 -d 1 --trials 1000000 --workers 2 -o {path}"
    with subprocess.Popen(
        [*command.COMMAND, *line.split()],
        stderr=subprocess.PIPE,
        text=True,
        env={**os.environ, "XORSAT_NX_JIT": "never"},
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as parent:

        def workers():
            with suppress(psutil.Error):
                children = psutil.Process(parent.pid).children()
                found = [child for child in children if "popen_loky" in " ".join(child.cmdline())]
                return found if len(found) == 2 else None

        try:
            yield parent, wait_for(workers)
        finally:
            with suppress(ProcessLookupError, PermissionError):  # macOS refuses a group of zombies
                os.killpg(parent.pid, signal.SIGKILL)


@posix
@pytest.mark.slow
@pytest.mark.parametrize("number", ["SIGTERM", "SIGKILL"])
def test_workers_end_with_their_parent(tmp_path, number):
    path = tmp_path / "sweep.csv"
    with long_sweep(path) as (parent, workers):
        wait_for(lambda: path.read_text().count("\n") > 1)
        parent.send_signal(getattr(signal, number))
        wait_for(lambda: not any(map(is_alive, workers)))
        if number == "SIGTERM":
            assert parent.communicate()[1].endswith("xorsat-nx: terminated\n")
            assert parent.returncode == 143
            assert read_sweep(path)


@posix
@pytest.mark.slow
def test_workers_that_are_starting_leave_ctrl_c_to_their_parent(tmp_path):
    path = tmp_path / "sweep.csv"
    with long_sweep(path) as (parent, workers):
        # The parent would kill them before a traceback of theirs is certain to be out.
        wait_for(lambda: all(worker.memory_info().rss > 20e6 for worker in workers))
        for worker in workers:
            worker.send_signal(signal.SIGINT)
        wait_for(lambda: path.read_text().count("\n") > 1 or parent.poll())
        os.killpg(parent.pid, signal.SIGINT)
        err = parent.communicate(timeout=90)[1]
        assert not any(map(is_alive, workers))
    assert parent.returncode == 130
    assert err.endswith("xorsat-nx: interrupted\n")
    assert "Traceback" not in err
    assert "Warning" not in err


def test_ctrl_c_does_not_wait_for_a_batch():
    """As on Windows, `interrupt_main` leaves a note for the main thread, and does not wake it."""
    batch = Future()
    ctrl_c = threading.Timer(0.3, _thread.interrupt_main)
    end_of_batch = threading.Timer(30, batch.set_result, [([], None)])
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            end_of_batch.start()
            ctrl_c.start()
            next(_as_completed(lambda *_: batch, iter([batch]), 1))
    finally:
        ctrl_c.cancel()
        end_of_batch.cancel()
        signal.signal(signal.SIGINT, handler)
    assert not batch.done()


@pytest.mark.parametrize(
    ("sweep", "trials", "cause"),
    [
        (Sweep(100, 1), 10**12, "1,000,000,000,000 trials at 1 point needs .* take fewer trials"),
        (Sweep(range(10, 10_010), range(10_000), range(1, 11)), 1, "points .* a coarser grid"),
    ],
)
def test_results_too_large_for_memory_are_refused_at_once(tmp_path, sweep, trials, cause):
    with pytest.raises(xs.FormulaError, match=cause):
        run_sweep(sweep, trials, path=tmp_path / "sweep.csv")
    assert not any(tmp_path.iterdir())


@posix
@pytest.mark.slow
def test_a_failed_write_names_its_file_and_the_sweep_resumes(tmp_path):
    import resource

    sweep, path = Sweep(10, 2.0), tmp_path / "sweep.csv"
    line = "sweep", "-n", 10, "-d", 2, "--trials", 40, "--workers", 1, "-o", path
    failed = command.run(
        *line, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
    )
    assert failed.returncode == 2
    assert failed.stderr.endswith(f"xorsat-nx: error: {path}: File too large\n")
    assert run_sweep(sweep, 40, path=path, workers=1) == run_sweep(sweep, 40, workers=1)


@pytest.mark.slow
def test_a_failed_sweep_prints_no_error_of_its_pool(monkeypatch):
    """The pool's thread is held up, so that the failure comes while a batch is not yet queued."""
    manager = loky.process_executor._ExecutorManagerThread
    wait_for_news = manager.wait_result_broken_or_wakeup

    def slowly(self):
        news = wait_for_news(self)
        time.sleep(0.05)
        return news

    def batches():
        for index in range(4):
            time.sleep(0.1)
            yield Batch(Sweep(10, 1.0), (10, 1.0, 3), None, [index])
        raise ZeroDivisionError

    stray = []
    monkeypatch.setattr(threading, "excepthook", stray.append)
    monkeypatch.setattr(manager, "wait_result_broken_or_wakeup", slowly)
    with pytest.raises(ZeroDivisionError):
        list(on_this_machine(batches(), 3))
    assert not stray
