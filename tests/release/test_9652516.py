"""What the release 9652516 stored keeps opening, and its seeds keep their results.

That release wrote everything in 9652516/ from tests/support/seeded_9652516.py. Never write the
files again with a later one.
"""

import json
import pickle
import shutil
from pathlib import Path

import pytest
import seeded_9652516 as seeded
from stored import assert_same

import xorsat_nx as xs

FILES = Path(__file__).parent / "9652516"


@pytest.mark.parametrize("api", [xs, xs.sparse], ids=["graph", "sparse"])
def test_seeds_give_the_same_formulas_and_best_assignments(api):
    assert seeded.results(api) == json.loads((FILES / "seeds.json").read_text(encoding="utf-8"))


def test_a_sweep_of_version_3_opens_repeats_and_resumes(tmp_path):
    stored = FILES / "own-functions.csv"
    sweep = seeded.sweep()
    assert xs.experiments.read_sweep(stored) == xs.experiments.run_sweep(sweep, 2, workers=1)

    copy = Path(shutil.copy(stored, tmp_path))
    resumed = xs.experiments.run_sweep(sweep, 3, path=copy, workers=1)
    assert resumed == xs.experiments.run_sweep(sweep, 3, workers=1)
    assert copy.read_bytes().startswith(stored.read_bytes())
    assert xs.experiments.read_sweep(copy) == resumed


def test_a_file_of_equations_opens_whole():
    G = xs.read_formula(FILES / "equations.txt")
    assert xs.variables(G) == ["rain", "wet grass", "x2", "x10", "y_1"]
    assert [(set(G[a]), xs.rhs(G, a)) for a in xs.clauses(G)] == [
        ({"rain", "x2", "x10"}, 1),
        ({"rain", "wet grass"}, 0),
        ({"x2"}, 1),
        ({"wet grass", "x10", "y_1"}, 0),
    ]


def test_pickled_results_open_whole():
    stored = pickle.loads((FILES / "objects.pickle").read_bytes())
    for name, fresh in seeded.objects().items():
        assert_same(stored[name], fresh)
