"""The movies that each release pickled still play, and their frames mean what they meant.

Each release wrote its movies.pickle from the formulas below. Never write one with a later release.
"""

import pickle
from pathlib import Path

import matplotlib.pyplot as plt
import pytest
from PIL import Image
from seeded_1c2f925 import marks

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_viz.style import styles

G = xs.from_clauses([[1, -2, 3], [-2, 3], [3, 4]])
RUN = xs.unit_clause_propagation(G, coins=[1, 0, 0, 0])
CHAIN = xs.from_clauses([[1], [1, -2], [2, 3]])
FORCED = xs.MessageRule(
    "forced",
    False,
    lambda G, x, a, incoming: any(incoming.values()),
    lambda G, a, x, incoming: all(incoming.values()),
    lambda G, x, incoming: any(incoming.values()),
)


def states(frame):
    (scene,) = frame.scenes
    styles = [scene.table[i] if i >= 0 else None for i in scene.flat()]
    return styles, scene.parities.tolist()


@pytest.mark.slow
@pytest.mark.parametrize("release", ["f5ad217", "6a47e93", "9652516"])
def test_a_pickled_movie_shows_the_same_states_and_can_be_saved(release, tmp_path):
    stored = pickle.loads((Path(__file__).parent / release / "movies.pickle").read_bytes())
    fresh = {
        "run": viz.animate(RUN),
        "messages": viz.animate_messages(CHAIN, "bp"),
        "peeling": viz.animate_peeling(G),
        "rule": viz.animate_messages(CHAIN, FORCED),
    }
    for name, movie in stored.items():
        old, new = movie._content.frames, fresh[name]._content.frames
        # In between, a run's frames differ in what they pick out.
        for index in (0, -1) if name == "run" else range(len(old)):
            assert states(old[index]) == states(new[index]), (name, index)
    stored["run"].save(tmp_path / "run.gif", dpi=30)
    with Image.open(tmp_path / "run.gif") as gif:
        assert gif.n_frames == len(stored["run"]) == 6


def test_a_movie_of_today_is_pickled_with_its_proofs():
    movie = viz.animate(RUN)
    copy = pickle.loads(pickle.dumps(movie))
    assert copy.captions == movie.captions
    proofs = [i for i, frame in enumerate(movie._content.frames) if frame.proof]
    assert len(proofs) == 2
    assert all(copy.frame(i, dpi=30) == movie.frame(i, dpi=30) for i in proofs)


@pytest.mark.parametrize("foreign", [{"axes.no_such_setting": 1}, {"lines.linestyle": "no such"}])
def test_a_movie_from_another_matplotlib_keeps_the_settings_that_this_one_has(foreign):
    with plt.style.context("dark_background"):
        movie = viz.animate(RUN)
    frame = movie.frame(0, dpi=30)
    movie._content.style.update(foreign)
    assert pickle.loads(pickle.dumps(movie)).frame(0, dpi=30) == frame


def test_a_pickle_keeps_its_meanings_when_the_styles_are_numbered_anew(monkeypatch):
    movie = viz.animate(RUN)
    pickled = pickle.dumps(movie)
    expected = marks(movie)
    assert any("0 clause: violated" in frame for frame in expected)
    swapped = list(styles.STYLES)
    violated, toxic = styles.VIOLATED, styles.TOXIC_CLAUSE
    swapped[violated], swapped[toxic] = swapped[toxic], swapped[violated]
    monkeypatch.setattr(styles, "STYLES", swapped)
    monkeypatch.setattr(styles, "VIOLATED", toxic)
    monkeypatch.setattr(styles, "TOXIC_CLAUSE", violated)
    assert marks(movie) != expected
    assert marks(pickle.loads(pickled)) == expected


def test_a_pickle_names_every_style():
    names = viz.animate(RUN).__getstate__()["styles"]
    assert len(names) == len(styles.STYLES)
    assert names[styles.ASSIGNED[1]] == "ASSIGNED.1"


def test_a_pickle_of_a_later_format_is_refused():
    movie = viz.animate(RUN)
    with pytest.raises(xs.FormulaError, match="later version"):
        movie.__setstate__(movie.__getstate__() | {"version": 2})
