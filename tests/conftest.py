import gc
import os
import pickle

import pytest
from hypothesis import HealthCheck, settings
from tqdm import tqdm

# NumPy and matplotlib read these when they are imported. Spare threads would only spin, since the
# tests fill the cores already.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ["MPLBACKEND"] = "Agg"

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=200,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))


@pytest.fixture(
    params=[pytest.param("always", marks=pytest.mark.slow), "never"],
    ids=["compiled", "interpreted"],
)
def both_modes(request, monkeypatch):
    """Kernels must agree as machine code and as Python, where every index is checked."""
    monkeypatch.setenv("XORSAT_NX_JIT", request.param)


@pytest.fixture
def bars_appear_at_once(monkeypatch):
    original = tqdm.__init__

    def without_delay(self, *arguments, **options):
        original(self, *arguments, **options | {"delay": 0})

    monkeypatch.setattr(tqdm, "__init__", without_delay)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    import matplotlib.pyplot as plt

    plt.close("all")


@pytest.fixture(scope="session")
def known_shapes():
    return {}


@pytest.fixture(autouse=True)
def shared_layouts(known_shapes, monkeypatch):
    """Many tests draw the same formula, whose layout is computed once.

    The tests of the layouts themselves turn this off.
    """
    from xorsat_viz.layouts import forces, positions

    def arrange(edges, ring, aspect, untangle, rng):
        key = pickle.dumps((edges, ring, aspect, untangle, rng.bit_generator.state))
        if key not in known_shapes:
            points = forces.arrange(edges, ring, aspect, untangle, rng)
            known_shapes[key] = points, rng.bit_generator.state
        points, state_afterwards = known_shapes[key]
        rng.bit_generator.state = state_afterwards
        return points.copy()

    monkeypatch.setattr(positions, "arrange", arrange)


def pytest_collection_finish():
    """Keep the garbage collector from searching the imported modules again and again."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(50_000)  # new objects between two searches; a figure has many thousands


def pytest_make_parametrize_id(val, argname):
    """Packed files hold the time, and every worker must give a test the same name."""
    return argname if isinstance(val, bytes) else None
