"""The manual's way to limit the threads of an elimination works."""

import os
import re
from pathlib import Path

import pytest

from xorsat_nx.utils.threads import thread_count

PAGE = Path(__file__).parents[2] / "docs" / "large-formulas.md"


def test_the_manuals_lines_leave_one_thread(monkeypatch):
    if thread_count() == 1:
        pytest.skip("there is only one core to begin with")
    # The lines are marked `py`, so that test_manual.py does not limit all later tests with them.
    (lines,) = re.findall(r"^```py\n(.*?)^```", PAGE.read_text(encoding="utf-8"), re.M | re.S)
    monkeypatch.setattr(os, "environ", dict(os.environ))
    exec(lines, {})
    assert thread_count() == 1
