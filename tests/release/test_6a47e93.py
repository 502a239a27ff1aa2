"""What the release 6a47e93 stored keeps opening, and its seeds keep their results.

That release wrote everything in 6a47e93/ from tests/support/seeded.py. Never write the files again
with a later one.
"""

import json
import pickle
import shutil
from pathlib import Path

import pytest
import seeded
from stored import assert_same

import xorsat_nx as xs

FILES = Path(__file__).parent / "6a47e93"


@pytest.mark.parametrize("api", [xs, xs.sparse], ids=["graph", "sparse"])
def test_seeds_give_the_same_formulas_orders_and_runs(api):
    assert seeded.results(api) == json.loads((FILES / "seeds.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", seeded.SWEEPS)
def test_a_sweep_opens_repeats_and_resumes(name, tmp_path):
    stored, sweep = FILES / f"{name}.csv", seeded.sweep(name)
    assert xs.experiments.read_sweep(stored) == xs.experiments.run_sweep(sweep, 2, workers=1)

    copy = Path(shutil.copy(stored, tmp_path))
    resumed = xs.experiments.run_sweep(sweep, 3, path=copy, workers=1)
    assert resumed == xs.experiments.run_sweep(sweep, 3, workers=1)
    assert copy.read_bytes().startswith(stored.read_bytes())
    assert xs.experiments.read_sweep(copy) == resumed


def test_pickled_results_open_whole():
    stored = pickle.loads((FILES / "objects.pickle").read_bytes())
    for name, fresh in seeded.objects().items():
        # That release did not record the rule of a run.
        unknown = {"rule"} if isinstance(fresh, xs.Run | xs.sparse.Run) else set()
        assert_same(stored[name], fresh, unknown)
    assert stored["ensemble"].jumps().bp == pytest.approx(stored["ensemble jumps"].bp)
    assert stored["sparse run"].doomed_at == 8
