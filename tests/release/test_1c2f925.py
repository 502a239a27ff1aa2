"""What the release 1c2f925 stored keeps opening, and its seeds keep their results.

That release wrote everything in 1c2f925/ from tests/support/seeded_1c2f925.py. Never write the
files again with a later one.
"""

import json
import pickle
from pathlib import Path

import pytest
import seeded_1c2f925 as seeded
from stored import assert_same

FILES = Path(__file__).parent / "1c2f925"


def stored(name):
    return json.loads((FILES / name).read_text(encoding="utf-8"))


@pytest.mark.slow
def test_seeds_give_the_same_failing_runs_of_bpgd():
    assert seeded.results() == stored("seeds.json")


def test_pickled_runs_open_whole():
    runs = pickle.loads((FILES / "objects.pickle").read_bytes())
    for name, fresh in seeded.objects().items():
        assert_same(runs[name], fresh)
        assert (runs[name].steps, runs[name].conflicts) == (fresh.steps, fresh.conflicts)
        assert runs[name].doomed_at == fresh.doomed_at


@pytest.mark.slow
@pytest.mark.parametrize("name", stored("marks.json"))
def test_the_marks_of_a_pickled_movie_keep_their_meanings(name):
    movie = pickle.loads((FILES / "movies.pickle").read_bytes())[name]
    assert seeded.marks(movie) == stored("marks.json")[name]
    proofs = [i for i, frame in enumerate(movie._content.frames) if frame.proof]
    for index in [0, *proofs, -1]:
        assert movie.frame(index, dpi=30).height == 216
