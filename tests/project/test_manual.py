"""Every snippet in the docstrings, the README and the docs, and every example, must run."""

import doctest
import importlib
import io
import json
import pkgutil
import re
import runpy
import shlex
from contextlib import redirect_stdout
from pathlib import Path

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_nx.cli import main
from xorsat_nx.cli.figures import _NAMES

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def small_movies(monkeypatch):
    """No test here looks at the pixels, and those of the movies cover the default resolution."""
    monkeypatch.setitem(viz.Movie.save.__kwdefaults__, "dpi", 30)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:More than 20 figures")
@pytest.mark.parametrize("package", [xs, viz], ids=lambda package: package.__name__)
def test_docstrings(package):
    names = [
        found.name for found in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    ]
    modules = [importlib.import_module(name) for name in names if not name.endswith("__main__")]
    given = {"xs": xs, "viz": viz, "nx": nx, "np": np}
    results = [doctest.testmod(module, globs=given, verbose=False) for module in modules]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 10


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_pages(page):
    text, names = page.read_text(encoding="utf-8"), {}
    for target in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / target).exists(), target
    for language, code in re.findall(r"^```(\w+)\n(.*?)^```", text, re.M | re.S):
        if language == "python":
            exec(code, names)
            plt.close("all")  # as a notebook does after a cell
        elif language == "pycon":
            transcript = doctest.DocTestParser().get_doctest(code, names, page.name, None, 0)
            assert (
                not doctest.DocTestRunner(verbose=False).run(transcript, clear_globs=False).failed
            )
            names = transcript.globs
        elif language == "sh":
            for arguments in re.findall(r"^xorsat-nx (.*)", code, re.M):
                assert main(shlex.split(arguments, comments=True)) in (0, 10), arguments


@pytest.mark.slow
@pytest.mark.parametrize("script", sorted(ROOT.glob("examples/*.py")), ids=lambda path: path.name)
def test_examples(script, tmp_path):
    output = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)  # a pipe on Windows
    with redirect_stdout(output):
        runpy.run_path(str(script), run_name="__main__")
    promised = re.findall(r'save(?:fig)?\("(.*?)"', script.read_text(encoding="utf-8"))
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted(promised)
    assert re.search(rb"\d", output.buffer.getvalue())


def test_every_picture_is_in_the_gallery_with_its_code():
    text = (ROOT / "docs" / "gallery.md").read_text(encoding="utf-8")
    pairs = re.findall(r"```\w+\n([^`]*)```\n\n!\[.*\]\(pictures/(.*)\)", text)
    shown = re.findall(r"\]\(pictures/(.*)\)", text)
    assert sorted(shown) == sorted(path.name for path in ROOT.glob("docs/pictures/*"))
    drawn_here = {name for code, name in pairs if Path(name).stem in code}
    assert {Path(name).stem for name in set(shown) - drawn_here} == set(_NAMES)


def test_no_picture_is_repeated_outside_the_front_page():
    pages = {page.name for page in PAGES if "pictures/" in page.read_text(encoding="utf-8")}
    assert pages == {"README.md", "gallery.md"}


def test_every_example_is_listed():
    text = (ROOT / "docs" / "examples.md").read_text(encoding="utf-8")
    assert set(re.findall(r"\[(\w+\.py)\]", text)) == {p.name for p in ROOT.glob("examples/*.py")}


def test_no_shell_line_has_a_comment():
    """zsh, the shell of macOS, passes a pasted comment on as arguments."""
    commented = []
    for page in [*PAGES, ROOT / "CONTRIBUTING.md"]:
        text = page.read_text(encoding="utf-8")
        for language, code in re.findall(r"^```(\w*)\n(.*?)^```", text, re.M | re.S):
            # Commands that the tests cannot run stand in blocks of plain text.
            has_commands = re.search(r"^(xorsat-nx|pip|pytest|python|dask) ", code, re.M)
            if language in ("sh", "bash", "shell", "console") or has_commands:
                for line in code.splitlines():
                    if re.search(r"(^|\s)#", line):
                        commented.append(f"{page.name}: {line}")
    assert commented == []


def test_the_tutorial_stores_a_still_of_every_picture_within_2_mb():
    path = ROOT / "examples" / "tutorial.ipynb"
    assert path.stat().st_size < 2e6
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    drawing = [cell for cell in cells if re.search(r"viz\.\w+\(", "".join(cell["source"]))]
    assert len(drawing) > 10
    for cell in drawing:
        kinds = {kind for output in cell["outputs"] for kind in output.get("data", ())}
        assert kinds == {"image/png", "text/plain"}, cell["source"]
