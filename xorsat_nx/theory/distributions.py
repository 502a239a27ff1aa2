"""Distributions of degrees and clause lengths, and their generating functions."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import gammaln, xlog1py, xlogy

from ..utils.errors import FormulaError
from ..utils.types import Floats
from ..utils.validation import degree, real
from ..utils.wording import brief

_LARGEST_SIZE = 1_000_000


@dataclass(frozen=True)
class Poisson:
    """Poisson degrees. Each method means the same as in `Finite`."""

    mean: float
    has_ones = True

    def generating(self, log_y: float) -> float:
        return math.exp(self.mean * math.expm1(log_y))

    def log_by_edge(self, log_y: float) -> float:
        return self.mean * math.expm1(log_y)

    def slope(self, log_y: float) -> float:
        return self.mean

    def curvature(self, log_y: float) -> float:
        return self.mean


@dataclass(frozen=True)
class Finite:
    """Finitely many sizes, with the generating function D.

    Points are given by their logarithm, which keeps its precision near both 0 and 1.
    """

    weights: tuple[tuple[int, float], ...]  # by increasing size; positive, with sum 1

    @cached_property
    def mean(self) -> float:
        return math.fsum(size * weight for size, weight in self.weights)

    @cached_property
    def by_edge(self) -> list[tuple[int, float]]:
        """The powers and coefficients of D′ / D′(1): how many other edges a random edge meets."""
        terms = [(size - 1, size * weight / self.mean) for size, weight in self.weights if size]
        return terms or [(0, 1.0)]

    @property
    def has_ones(self) -> bool:
        """Whether the size 1 has a positive weight, or else no size but 0 has."""
        return self.by_edge[0][0] == 0

    def generating(self, log_y: float) -> float:
        """D(y)."""
        return sum(weight * math.exp(size * log_y) for size, weight in self.weights)

    def log_by_edge(self, log_y: float) -> float:
        """log(D′(y) / D′(1))."""
        change = sum(weight * math.expm1(power * log_y) for power, weight in self.by_edge)
        if change > -0.5:  # nearer to -1, the sum 1 + change would lose its digits
            return math.log1p(change)
        least = self.by_edge[0][0]  # factored out, since a high power would underflow
        rest = sum(weight * math.exp((power - least) * log_y) for power, weight in self.by_edge)
        return least * log_y + math.log(rest)

    def slope(self, log_y: float) -> float:
        """D″(y) / D′(y)."""
        return self._ratio(log_y, 0)

    def curvature(self, log_y: float) -> float:
        """D‴(y) / D″(y)."""
        return self._ratio(log_y, 1)

    def _ratio(self, log_y: float, order: int) -> float:
        """The logarithmic derivative of D′ (order 0) or of D″ (order 1)."""
        terms = [(p - order, w * p**order) for p, w in self.by_edge if p >= order]
        if not terms:
            return 0.0
        least = terms[0][0]
        above = sum(p * w * math.exp((p - 1 - least) * log_y) for p, w in terms if p)
        return above / sum(w * math.exp((p - least) * log_y) for p, w in terms)

    def thinned(self, size: int, kept: Floats) -> Floats:
        """The probability that `size` edges stay, if each stays with the probability `kept`."""
        total = np.zeros_like(kept)
        for whole, weight in self.weights:
            if whole >= size:
                ways = gammaln(whole + 1) - gammaln(size + 1) - gammaln(whole - size + 1)
                total += weight * np.exp(ways + xlogy(size, kept) + xlog1py(whole - size, -kept))
        return total


def finite(weights: Mapping[int, float], name: str) -> Finite:
    """Check a user's mapping from sizes to weights, and scale the weights to the sum 1."""
    if not hasattr(weights, "items"):
        raise FormulaError(
            f"{name} must map each size to its weight, as {{2: 0.25, 3: 0.75}} does, not "
            f"{brief(weights)}; collections.Counter turns a sequence into such a mapping"
        )
    pairs = {
        degree(size, f"each key of {name}", most=_LARGEST_SIZE): real(weight, f"{name}[{size}]")
        for size, weight in weights.items()
    }
    largest = max(pairs.values(), default=0)
    if not largest:
        raise FormulaError(f"{name} must give a positive weight to at least one size")
    # Dividing by the largest weight first keeps the sum from overflowing.
    total = math.fsum(weight / largest for weight in pairs.values())
    scaled = ((size, pairs[size] / largest / total) for size in sorted(pairs))
    return Finite(tuple((size, weight) for size, weight in scaled if weight))
