"""Where the progress bars go."""

import io
import sys

import pytest
from tqdm import tqdm

from xorsat_nx.utils.progress import showing_progress, track


class NotebookStream(io.StringIO):
    __module__ = "ipykernel.iostream"


@pytest.mark.parametrize("stream", [io.StringIO, NotebookStream])
def test_a_notebook_gets_no_error_box(stream, monkeypatch):
    original = tqdm.__init__

    def without_delay(self, *arguments, **options):
        original(self, *arguments, **options | {"delay": 0})

    monkeypatch.setattr(tqdm, "__init__", without_delay)
    monkeypatch.setattr(sys, "stdout", stream())
    monkeypatch.setattr(sys, "stderr", stream())
    with showing_progress():
        assert list(track("ab", "rendering", 2)) == ["a", "b"]
    used, silent = (
        (sys.stdout, sys.stderr) if stream is NotebookStream else (sys.stderr, sys.stdout)
    )
    assert "rendering" in used.getvalue()
    assert silent.getvalue() == ""
