from collections import Counter

import oracles
from hypothesis import given
from strategies import formulas

import xorsat_nx as xs


@given(formulas(max_variables=6, max_clauses=7))
def test_clusters_are_the_equal_classes_of_solutions_that_agree_on_the_core(G):
    core = oracles.core(G)
    sizes = Counter(tuple(s[x] for x in s if x in core) for s in oracles.solutions(G))
    assert xs.count_clusters(G) == xs.sparse.count_clusters(xs.to_sparse(G)) == len(sizes)
    assert len(set(sizes.values())) <= 1
