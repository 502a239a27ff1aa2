"""Where the progress bars go."""

import io
import sys

import pytest

import xorsat_nx as xs
from xorsat_nx.utils.progress import showing_progress, track

pytestmark = pytest.mark.usefixtures("bars_appear_at_once")


class NotebookStream(io.StringIO):
    __module__ = "ipykernel.iostream"


@pytest.mark.parametrize(("setting", "is_shown"), [("1", True), ("0", False), ("", False)])
def test_the_environment_shows_the_progress_of_an_elimination(
    setting, is_shown, monkeypatch, capsys
):
    monkeypatch.setenv("XORSAT_NX_PROGRESS", setting)
    xs.sparse.rank(xs.sparse.regular_formula(300, 3, 3, seed=1))
    assert ("eliminating" in capsys.readouterr().err) == is_shown


@pytest.mark.parametrize(("wish", "is_shown"), [(None, True), (False, False)])
def test_a_caller_overrides_the_environment(wish, is_shown, monkeypatch, capsys):
    monkeypatch.setenv("XORSAT_NX_PROGRESS", "1")
    with showing_progress(wish):
        list(track("ab", "sweep", 2))
    assert ("sweep" in capsys.readouterr().err) == is_shown


@pytest.mark.parametrize("stream", [io.StringIO, NotebookStream])
def test_a_notebook_gets_no_error_box(stream, monkeypatch):
    monkeypatch.setattr(sys, "stdout", stream())
    monkeypatch.setattr(sys, "stderr", stream())
    with showing_progress():
        assert list(track("ab", "rendering", 2)) == ["a", "b"]
    used, silent = (
        (sys.stdout, sys.stderr) if stream is NotebookStream else (sys.stderr, sys.stdout)
    )
    assert "rendering" in used.getvalue()
    assert silent.getvalue() == ""
