"""Comparing what a release pickled with today's result."""

import dataclasses

import networkx as nx
import numpy as np

import xorsat_nx as xs


def assert_same(old, new, unknown=()):
    """The fields in `unknown` are those that the release did not store."""
    assert type(old) is type(new)
    if isinstance(new, nx.Graph):
        assert nx.utils.graphs_equal(old, new)
    elif isinstance(new, float | np.ndarray) and np.asarray(new).dtype.kind == "f":
        np.testing.assert_allclose(old, new)
    elif dataclasses.is_dataclass(new) and not isinstance(new, xs.SparseFormula):
        for field in dataclasses.fields(new):
            if not field.name.startswith("_") and field.name not in unknown:
                assert_same(getattr(old, field.name), getattr(new, field.name))
    else:
        np.testing.assert_equal(old, new)
