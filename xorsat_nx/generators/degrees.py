"""Random formulas with prescribed degrees and clause lengths."""

from __future__ import annotations

import math

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike

from ..model.convert import system_to_graph
from ..model.sparse_formula import System
from ..utils.capacity import MAX_VARIABLES, check_graph_size, check_size, require_memory
from ..utils.compressed_rows import pointers
from ..utils.docstrings import documented
from ..utils.errors import FormulaError
from ..utils.randomness import Stream, generator
from ..utils.types import Indices, Seed
from ..utils.validation import degree, vector
from ..utils.wording import brief, counted
from .pairing import random_pairing
from .poisson import checked_n_and_k
from .signs import PLANTED, with_random_signs

PARAMETERS = {
    "regular": """n : int
    The number of variables.
d : int
    The number of clauses that hold each variable. The product n d must be a multiple of k.
k : int
    The length of the clauses.""",
    "sequences": """degrees : sequence of int
    For each variable, the number of clauses that hold it.
lengths : sequence of int
    For each clause, the number of its variables, at least 1. The sum must be that of `degrees`.""",
    "planted": PLANTED,
}


@documented(PARAMETERS)
def regular_formula(
    n: int, d: int, k: int = 3, *, planted: bool = False, seed: Seed = None
) -> nx.Graph:
    """Draw a random formula in which every variable is in d clauses of length k.

    Parameters
    ----------
    {regular}
    {planted}
    {seed}

    Returns
    -------
    networkx.Graph
        A formula of n d / k clauses with fair signs.

    See Also
    --------
    configuration_formula : Any degrees and lengths, and how the formula is drawn.
    random_formula : Independent clauses, which give Poisson degrees.

    Notes
    -----
    If d is even, the left-hand sides of all clauses sum to 0. At least half of these formulas
    are therefore unsatisfiable, unless they are planted.

    Examples
    --------
    >>> G = xs.regular_formula(12, 3, planted=True, seed=1)
    >>> len(xs.clauses(G)), {degree for _, degree in G.degree}, xs.is_satisfiable(G)
    (12, {3}, True)
    """
    return system_to_graph(regular_system(n, d, k, planted, seed, for_graph=True))


@documented(PARAMETERS)
def configuration_formula(
    degrees: ArrayLike, lengths: ArrayLike, *, planted: bool = False, seed: Seed = None
) -> nx.Graph:
    """Draw a random formula with exactly these variable degrees and clause lengths.

    Parameters
    ----------
    {sequences}
    {planted}
    {seed}

    Returns
    -------
    networkx.Graph
        A formula with fair signs, in which no clause holds a variable twice.

    Raises
    ------
    FormulaError
        If no formula has these degrees and lengths. The message says why.

    See Also
    --------
    regular_formula : One degree and one length.
    from_bipartite : A formula from a bipartite graph that networkx has drawn.

    Notes
    -----
    The occurrences of the variables are dealt to the clauses at random, which may put a variable
    into a clause twice. Such repeats are removed in one of three ways.

    1. The occurrences are dealt again until there is no repeat, for at most 1,000 deals and a
       million literals in all. A formula found in this way is exactly uniform.
    2. Otherwise each repeat swaps places with a random literal. For bounded degrees and lengths
       the result tends to the uniform distribution as the formula grows [1]_.
    3. If the formula has at most 10,000 literals, or over 1% of them were repeats, it is then
       mixed by Curveball trades [2]_. That Markov chain converges to the uniform distribution,
       but no bound is proved for the 10 + log₂(literals) rounds that it runs here. Where swaps
       cannot remove the repeats, it starts from a greedy construction, which never fails.

    A deal of a regular formula has about (d − 1)(k − 1)/2 repeats, whatever its size. So 3-regular
    3-XORSAT needs about seven deals, and is nearly always exactly uniform up to some ten thousand
    variables. A formula with d = 4 and k = 8 would need 36,000 deals, and is drawn by swaps.

    References
    ----------
    .. [1] Janson, *Random graphs with given vertex degrees and switchings*, arXiv:1901.09744.
    .. [2] Carstens, Berger and Strona, *Curveball: a new generation of sampling algorithms for
       graphs with fixed degree sequence*, arXiv:1609.05137.

    Examples
    --------
    >>> G = xs.configuration_formula([1, 2, 2, 3], [2, 3, 3], seed=1)
    >>> dict(G.degree)
    {'x1': 1, 'x2': 2, 'x3': 2, 'x4': 3, 'a1': 2, 'a2': 3, 'a3': 3}
    """
    return system_to_graph(configuration_system(degrees, lengths, planted, seed, for_graph=True))


def regular_system(
    n: int, d: float, k: int, planted: bool, seed: Seed, *, for_graph: bool = False
) -> System:
    n, k = checked_n_and_k(n, k)
    d = degree(d, "d")
    m, left_over = divmod(n * d, k)
    if left_over:
        step = k // math.gcd(d, k)
        raise FormulaError(
            f"n d = {n * d:,} literals do not fill clauses of length k = {k}; "
            f"choose a multiple of {step} for n, such as {n - n % step + step}"
        )
    check_room(n, m, n * d, for_graph)
    return _draw(np.full(n, d), np.full(m, k), planted, seed)


def configuration_system(
    degrees: ArrayLike, lengths: ArrayLike, planted: bool, seed: Seed, *, for_graph: bool = False
) -> System:
    degrees = _sizes(degrees, "degrees", least=0)
    lengths = _sizes(lengths, "lengths", least=1)
    _check_realisable(degrees, lengths)
    check_room(len(degrees), len(lengths), int(lengths.sum()), for_graph)
    return _draw(degrees, lengths, planted, seed)


def _draw(degrees: Indices, lengths: Indices, planted: bool, seed: Seed) -> System:
    rng = generator(seed, Stream.FORMULA)
    indices = random_pairing(rng, degrees, lengths)
    return with_random_signs(rng, len(degrees), pointers(lengths), indices, planted)


def check_room(n: int, m: int, literals: int, for_graph: bool) -> None:
    check_size(n, m, literals)
    if for_graph:
        check_graph_size(n + m, literals)
    # Pairing the variables with the clauses takes about 48 bytes for each literal.
    require_memory(48 * literals, f"a formula of {m:,} clauses", "choose a smaller formula")


def _sizes(values: ArrayLike, name: str, least: int) -> Indices:
    array = vector(values, name)
    valid = (least <= array) & (array <= MAX_VARIABLES)
    if array.dtype.kind == "f":
        valid &= array == np.floor(array)
    if not valid.all():
        at = int(np.argmin(valid))
        raise FormulaError(
            f"{name}[{at}] must be an integer from {least} to {MAX_VARIABLES:,}, "
            f"not {brief(array[at])}"
        )
    return array.astype(np.int64, copy=False)


def _check_realisable(degrees: Indices, lengths: Indices) -> None:
    """Raise unless some formula has these degrees and lengths, by the Gale–Ryser theorem."""
    if degrees.sum() != lengths.sum():
        raise FormulaError(
            f"the degrees sum to {degrees.sum():,} and the lengths to {lengths.sum():,}, "
            "but both sums count the literals and must be equal"
        )
    for sizes, name, limit, noun in (
        (lengths, "lengths", len(degrees), "variable"),
        (degrees, "degrees", len(lengths), "clause"),
    ):
        if sizes.max(initial=0) > limit:
            raise FormulaError(
                f"{name}[{sizes.argmax()}] is {sizes.max():,}, but the formula has only "
                f"{counted(limit, noun)}, and no clause may hold a variable twice"
            )
    # A variable fills at most min(degree, j) places in j clauses. From the largest degree on,
    # j clauses have room for all literals, so only a smaller j can fail.
    top = int(degrees.max(initial=0))
    available = np.cumsum(len(degrees) - np.cumsum(np.bincount(degrees))[:top])
    needed = np.cumsum(np.sort(lengths)[::-1][:top])
    if (needed > available).any():
        j = int(np.argmax(needed > available))
        longest = f"{j + 1:,} longest clauses need" if j else "longest clause needs"
        raise FormulaError(
            f"no formula has these degrees and lengths: the {longest} {needed[j]:,} literals, but "
            f"the variables can supply only {available[j]:,} without appearing twice in a clause "
            "(the Gale–Ryser condition)"
        )
